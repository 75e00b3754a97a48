using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes the files of a comparison. An earlier file is replaced in one step, or not at all.</summary>
public static class CompareFile
{
    private const int Format = 1;

    /// <summary>Writes <c>compare.csv</c>: one row a patrol, with an empty cell for a missing figure.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void Write(Plan plan, CompareResult result, string path)
    {
        CsvFile.Write(path, result.Patrols,
        [
            ("patrol", patrol => patrol.Name),
            .. EstimateColumns("worstCase", "low", "high", patrol => patrol.WorstCase),
            .. EstimateColumns("nominalDelay", "nominalLow", "nominalHigh", patrol => patrol.NominalDelay),
            .. EstimateColumns("idleness", "idlenessLow", "idlenessHigh", patrol => patrol.Idleness),
            ("longestIdleness", patrol => patrol.LongestIdleness),
            .. EstimateColumns("intruderMet", "intruderLow", "intruderHigh", patrol => patrol.IntruderMet),
            ("intruderSite", patrol => patrol.Strike is { } strike ? plan.Map.Sites[strike.Site] : null),
            ("waitingShare", patrol => patrol.Waiting.Mean),
            ("chargingShare", patrol => patrol.Charging.Mean),
            ("lowestCharge", patrol => patrol.LowestCharge),
        ]);
    }

    /// <summary>Writes <c>report.html</c>, with the patrols side by side and a replay of each.</summary>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void WriteReport(Plan plan, CompareResult result, string title, string path)
    {
        ReportPage.Write(path, title, CompareFindings.Of(plan, result), json =>
        {
            json.Object("compare", result, (each, _) => CompareJson.Write(each, plan, result));
            CompareJson.WriteReplays(json, plan, result);
            MapData.WriteMeasured(json, plan, result.Patrols);
        });
    }

    internal static byte[] ToJson(Plan plan, CompareResult result) => JsonOutput.ForReading(json =>
    {
        json.Integer("format", Format);
        json.Flag("agrees", null);
        json.Text("verdict", "none");
        CompareJson.Write(json, plan, result);
    });

    internal static void WriteJson(Plan plan, CompareResult result, string path) =>
        AtomicFile.Write(path, stream => stream.Write(ToJson(plan, result)));

    /// <summary>Writes <c>sites.csv</c> for a plan that was measured under other conditions than its own.</summary>
    internal static void WriteSites(Plan plan, MeasuredPatrol measured, string path)
    {
        CsvFile.Write(path, Enumerable.Range(0, plan.Map.Count),
        [
            ("name", site => plan.Map.Sites[site]),
            ("nominal_weight", site => plan.Ball.Nominal[site]),
            ("planned", site => plan.Delays[site]),
            ("mean", site => measured.Delays[site]?.Mean),
            ("low", site => measured.Delays[site]?.Low),
            ("high", site => measured.Delays[site]?.High),
        ]);
    }

    private static (string, Func<MeasuredPatrol, object?>)[] EstimateColumns(
        string mean, string low, string high, Func<MeasuredPatrol, Estimate?> estimateOf) =>
    [
        (mean, patrol => estimateOf(patrol)?.Mean),
        (low, patrol => estimateOf(patrol)?.Low),
        (high, patrol => estimateOf(patrol)?.High),
    ];
}
