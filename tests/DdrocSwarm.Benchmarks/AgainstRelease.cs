using System.Text.Json.Nodes;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Benchmarks;

/// <summary>Heading patrols on large families, each timed beside the released tool if that is given.</summary>
internal static class AgainstRelease
{
    private const string Ours = "ours";
    private const string Theirs = "released";
    private const int Runs = 3;

    public static void Matrices(Bench bench)
    {
        Compare(bench, Bench.Map("matrix-27.csv"), "");
        bench.TimeTool("plan", Matrix(bench, 100), "", Runs);
        bench.TimeTool("plan", Matrix(bench, 270), "", runs: 1);
    }

    public static void Cities(Bench bench)
    {
        // The generated streets are as many as the real city has.
        foreach (string city in bench.PublicMaps("st_ger.gml").Append(bench.Streets(3758)))
        {
            Compare(bench, city, "--largest-component");
            bench.TimeTool("simulate", $"{Ours}/plan.json", "", runs: 1, lineToShow: "The simulation");
        }
    }

    private static void Compare(Bench bench, string map, string options)
    {
        ProcessResult[] runs =
            [.. Enumerable.Range(0, Runs).Select(_ => bench.Ddroc("plan", map, $"{options} --out {Ours}"))];
        Sample seconds = new(runs.Select(run => run.Seconds));
        double worstCase = WorstCase(bench, Ours);
        Console.WriteLine($"{Path.GetFileName(map)}: {seconds} s, {runs.Max(run => run.Megabytes):F0} MB, "
            + $"worst case {worstCase:G7}");
        if (bench.Released("plan", map, $"{options} --out {Theirs}") is not { } release)
            return;
        Console.WriteLine($"  the release: {release.Seconds:G4} s, {release.Megabytes:F0} MB; "
            + $"{seconds.Map(now => release.Seconds / now)} times as fast, "
            + $"with {worstCase / WorstCase(bench, Theirs):F4} times its worst case");
    }

    private static double WorstCase(Bench bench, string folder) =>
        (double)JsonNode.Parse(File.ReadAllText(bench.Scratch($"{folder}/plan.json")))["worstCase"];

    // Whole seconds along straight lines between random points, as a routing tool would export them.
    private static string Matrix(Bench bench, int sites)
    {
        const double Side = 200;
        RandomStream random = new(sites);
        double[] x = Vectors.Of(sites, _ => Side * random.NextDouble());
        double[] y = Vectors.Of(sites, _ => Side * random.NextDouble());
        int[] all = [.. Enumerable.Range(0, sites)];
        string path = bench.Scratch($"random-matrix-{sites}.csv");
        File.WriteAllLines(path, [$"site,{string.Join(',', all.Select(site => $"s{site}"))}", .. all.Select(Row)]);
        return path;

        string Row(int from) => $"s{from},{string.Join(',', all.Select(to => Seconds(from, to)))}";

        double Seconds(int from, int to) => Math.Ceiling(double.Hypot(x[from] - x[to], y[from] - y[to]));
    }
}
