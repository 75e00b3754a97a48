using System.Text.Json.Nodes;

namespace DdrocSwarm.Benchmarks;

/// <summary>Times the whole of <c>ddroc plan</c>, and says how good the plan is.</summary>
internal static class PlanTiming
{
    /// <summary>Where the plan that was timed last is left.</summary>
    public const string LatestPlan = $"{Ours}/plan.json";

    private const string Ours = "ours";
    private const string Theirs = "released";

    public static Sample Alone(Bench bench, string map, string options, int runs = 1)
    {
        Sample seconds = bench.TimeTool("plan", map, $"{options} --out {Ours}", runs);
        Console.WriteLine($"  {Quality(PlanIn(bench, Ours))}");
        return seconds;
    }

    /// <summary>The same, with the ratios to one run of the released tool if that is given.</summary>
    public static void BesideRelease(Bench bench, string map, string options, int runs = 1)
    {
        Sample seconds = Alone(bench, map, options, runs);
        if (bench.Released("plan", map, $"{options} --out {Theirs}") is not { } release)
            return;
        JsonNode theirs = PlanIn(bench, Theirs);
        Console.WriteLine($"  the release: {release.Seconds:G4} s, {release.Megabytes:F0} MB; {Quality(theirs)}");
        Console.WriteLine($"  {seconds.Map(now => release.Seconds / now)} times as fast as the release, "
            + $"with {WorstCaseOf(PlanIn(bench, Ours)) / WorstCaseOf(theirs):F5} times its worst case");
    }

    private static JsonNode PlanIn(Bench bench, string folder)
    {
        using FileStream file = File.OpenRead(bench.Scratch($"{folder}/plan.json"));
        return JsonNode.Parse(file);
    }

    private static string Quality(JsonNode plan)
    {
        double worstCase = WorstCaseOf(plan);
        JsonNode tour = plan["baselines"].AsArray().SingleOrDefault(IsTour);
        string besideTour = tour is null ? "" : $", {worstCase / WorstCaseOf(tour):F3} times the fixed tour's";
        return $"worst case {worstCase:G7}{besideTour}";
    }

    private static double WorstCaseOf(JsonNode planOrBaseline) => (double)planOrBaseline["worstCase"];

    private static bool IsTour(JsonNode baseline) =>
        ((string)baseline["name"]).StartsWith("fixed tour", StringComparison.Ordinal);
}
