using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes <c>report.html</c>: one page that needs no network.</summary>
public static class ReportFile
{
    /// <summary>
    /// Writes the report of a plan and its simulation, creating the folder. An earlier file is replaced in one step, or
    /// not at all.
    /// </summary>
    /// <exception cref="ArgumentException">The result is of a map with another number of sites.</exception>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void Write(Plan plan, SimulationResult result, string title, string path)
    {
        ResultFile.RequireMatch(plan, result);
        ReportPage.Write(path, title, RunFindings.Of(plan, result), json => RunData.Write(json, plan, result));
    }

    /// <summary>Writes a page that shows a map without any plan, with the notes from reading it.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void WriteMap(SiteMap map, string title, string path, IEnumerable<string>? notes = null) =>
        ReportPage.Write(path, title, MapFindings.Of(map), json => MapData.WritePreview(json, map, notes ?? []));

    internal static void Write(Sweep sweep, string title, string path)
    {
        ReportPage.Write(path, title, SweepFindings.Of(sweep), json =>
        {
            json.Object("sweep", sweep, SweepJson.Write);
            MapData.Write(json, [.. sweep.Points.Select(point => point.Plan)]);
        });
    }

    internal static void Write(IReadOnlyList<Reproduction> tables, string path)
    {
        const string Title = "The paper's experiments, made again";
        Summary summary = SweepFindings.Of(tables);
        ReportPage.Write(path, Title, summary, json => json.Object("reproduction", tables, SweepJson.Write));
    }
}
