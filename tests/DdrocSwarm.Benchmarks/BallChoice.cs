using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Benchmarks;

/// <summary>Plans from short logs with each kind of ball, and measures the plans on the true distribution.</summary>
internal static class BallChoice
{
    private const int Side = 5;
    private const int Logs = 40;
    private const int Incidents = 30;

    public static void Run(Bench _)
    {
        // One corner of a grid is a hot spot that fades by half with each link.
        SiteMap map = MapGenerators.Grid(Side, Side);
        double[] heat = Vectors.Of(map.Count, site => Math.Pow(0.5, site / Side + site % Side));
        double[] truth = [.. Weights.Normalise(heat, "true weights")];
        long[][] logs = [.. Enumerable.Range(0, Logs).Select(seed => Draw(truth, seed))];
        (string Name, Func<long[], Ball> BallFor)[] choices =
        [
            ("the truth", _ => Ball.FromWeights(truth, 0)),
            ("SOC", log => Ball.FromWeights(AsWeights(log), 0)),
            ("SOC, one incident added at each site", log => Ball.FromWeights(log.Select(count => count + 1.0), 0)),
            ("ratio from the log", log => Ball.FromCounts(log, 0.95)),
            ("variation from the log", log => Ball.VariationFromCounts(log, 0.95)),
            ("variation 0.1", log => Ball.Variation(AsWeights(log), 0.1)),
            ("transport 0.5", log => map.TransportBall(AsWeights(log), 0.5)),
            ("chi-square 0.5", log => Ball.ChiSquare(AsWeights(log), 0.5)),
        ];
        PlanOptions options = new() { Kind = PatrolKind.Reversible, Visits = Visits.Free, Compare = false };
        foreach ((string name, Func<long[], Ball> ballFor) in choices)
        {
            Plan[] plans = [.. logs.Select(log => Planner.Solve(map, options with { Ball = ballFor(log) }))];
            double[] delays = [.. plans.Select(plan => Weights.Mean(truth, plan.Delays)).Order()];
            int kept = plans.Count(plan => Weights.Mean(truth, plan.Delays) <= plan.WorstCase * (1 + options.Gap));
            int certified = plans.Count(plan => plan.Status == PlanStatus.Optimal);
            double median = (delays[Logs / 2 - 1] + delays[Logs / 2]) / 2;
            Console.WriteLine($"{name}: true delay {median:G3} steps ({delays[0]:G3} to {delays[^1]:G3}); "
                + $"of {Logs} plans {kept} keep their stated worst case and {certified} are certified");
        }
    }

    private static IEnumerable<double> AsWeights(long[] log) => log.Select(count => (double)count);

    private static long[] Draw(double[] truth, int seed)
    {
        RandomStream random = new(seed);
        AliasTable table = AliasTable.Of(truth);
        long[] counts = new long[truth.Length];
        for (int incident = 0; incident < Incidents; incident++)
            counts[table.Pick(0, random.NextBits())]++;
        return counts;
    }
}
