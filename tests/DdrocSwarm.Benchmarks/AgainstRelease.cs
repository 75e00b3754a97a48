using DdrocSwarm.Numerics;

namespace DdrocSwarm.Benchmarks;

/// <summary>Heading patrols on large families, each timed beside the released tool if that is given.</summary>
internal static class AgainstRelease
{
    private const int Runs = 3;

    public static void Matrices(Bench bench)
    {
        PlanTiming.BesideRelease(bench, Bench.Map("matrix-27.csv"), "", Runs);
        bench.TimeTool("plan", Matrix(bench, 100), "", Runs);
        bench.TimeTool("plan", Matrix(bench, 270), "", runs: 1);
    }

    public static void Cities(Bench bench)
    {
        // The generated streets are as many as the real city has.
        foreach (string city in bench.PublicMaps("st_ger.gml").Append(bench.Streets(3758)))
        {
            PlanTiming.BesideRelease(bench, city, "--largest-component", Runs);
            bench.TimeTool("simulate", PlanTiming.LatestPlan, "", runs: 1, lineToShow: "The simulation");
        }
    }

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
