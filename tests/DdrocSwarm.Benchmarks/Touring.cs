using System.Text.Json.Nodes;

namespace DdrocSwarm.Benchmarks;

/// <summary>Fixed loops and teams on large maps, whose time goes to tours and to cutting the map.</summary>
internal static class Touring
{
    private const string Out = "touring";

    /// <summary>One robot with no randomness, and 50 in zones, on a town. Each runs beside the release.</summary>
    public static void Town(Bench bench)
    {
        foreach (string map in bench.PublicMaps("st_ger.gml"))
        {
            BesideRelease(bench, map, "--largest-component --randomness 0");
            BesideRelease(bench, map, "--largest-component --robots 50 --team zones");
        }
    }

    /// <summary>A thousand robots in step on 100,000 junctions, planned and then simulated.</summary>
    public static void Region(Bench bench)
    {
        const string Options = $"--robots 1000 --team spaced --out {Out}";
        ProcessResult planned = bench.Ddroc("plan", bench.Streets(100_000), Options);
        Console.WriteLine($"100,000 streets, 1,000 robots in step: {Figures(bench, planned)}");
        bench.TimeTool("simulate", $"{Out}/plan.json", "", runs: 1, lineToShow: "The simulation");
    }

    private static void BesideRelease(Bench bench, string map, string options)
    {
        ProcessResult now = bench.Ddroc("plan", map, $"{options} --out {Out}");
        Console.WriteLine($"{Path.GetFileName(map)} {options}: {Figures(bench, now)}");
        if (bench.Released("plan", map, $"{options} --out {Out}") is { } before)
            Console.WriteLine($"  release, {before.Seconds / now.Seconds:F2} times as long: {Figures(bench, before)}");
    }

    // These are of the plan that was written last.
    private static string Figures(Bench bench, ProcessResult run)
    {
        using FileStream file = File.OpenRead(bench.Scratch($"{Out}/plan.json"));
        JsonNode plan = JsonNode.Parse(file);
        double worstCase = (double)plan["worstCase"];
        JsonNode tour = plan["baselines"].AsArray().Single(IsTour);
        return $"{run.Seconds:F1} s, {run.CpuSeconds:F1} CPU s, {run.Megabytes:F0} MB; "
            + $"worst case {worstCase:F1}, {worstCase / (double)tour["worstCase"]:F3} times the fixed tour's";
    }

    private static bool IsTour(JsonNode baseline) =>
        ((string)baseline["name"]).StartsWith("fixed tour", StringComparison.Ordinal);
}
