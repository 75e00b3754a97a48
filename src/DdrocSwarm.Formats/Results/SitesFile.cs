using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes <c>sites.csv</c>: one row a site, with an empty cell wherever a figure does not exist.</summary>
internal static class SitesFile
{
    public static void Write(Plan plan, SimulationResult result, string path)
    {
        ResultFile.RequireMatch(plan, result);
        CsvFile.Write(path, Enumerable.Range(0, plan.Map.Count),
        [
            ("name", site => plan.Map.Sites[site]),
            ("x", site => Place(site)?.X),
            ("y", site => Place(site)?.Y),
            ("zone", site => plan.Zones.IsEmpty ? null : plan.Zones[site]),
            ("nominal_weight", site => plan.Ball.Nominal[site]),
            ("worst_weight", site => plan.Adversary[site]),
            ("theory", site => plan.Delays[site]),
            ("incidents", site => Measured(site)?.Incidents),
            ("mean", site => Measured(site)?.Delay?.Mean),
            ("low", site => Measured(site)?.Delay?.Low),
            ("high", site => Measured(site)?.Delay?.High),
            ("agrees", site => Measured(site)?.Agrees),
            ("visits_theory", site => Measured(site)?.VisitShare),
            ("visits_mean", site => Measured(site)?.MeasuredVisitShare?.Mean),
            ("visits_low", site => Measured(site)?.MeasuredVisitShare?.Low),
            ("visits_high", site => Measured(site)?.MeasuredVisitShare?.High),
            ("idleness_mean", site => Measured(site)?.Idleness?.Mean.Mean),
            ("idleness_low", site => Measured(site)?.Idleness?.Mean.Low),
            ("idleness_high", site => Measured(site)?.Idleness?.Mean.High),
            ("idleness_deviation", site => Measured(site)?.Idleness?.Deviation),
            ("idleness_max", site => Measured(site)?.Idleness?.Maximum),
        ]);

        Position? Place(int site) => plan.Map.Positions.IsEmpty ? null : plan.Map.Positions[site];

        SiteResult? Measured(int site) => result.Sites.IsEmpty ? null : result.Sites[site];
    }
}
