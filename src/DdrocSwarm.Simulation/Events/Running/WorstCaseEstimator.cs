using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The worst case of measured delays. Picking the worst sites and measuring them on the same replications errs high,
/// since it picks their bad luck too. Measuring them on fresh ones errs low, since the pick is not quite the worst.
/// So the estimate and the interval's lower end come from fresh replications, and its upper end from all.
/// </summary>
internal static class WorstCaseEstimator
{
    /// <summary>Whether a replication is kept for measuring what the others were used to choose.</summary>
    public static bool IsFresh(int replication) => replication % 2 == 1;

    /// <param name="delays">Each replication's mean delay at each site; at least four replications.</param>
    /// <param name="ball">The ambiguity set.</param>
    public static Estimate Of(IReadOnlyList<double[]> delays, Ball ball)
    {
        double[][] forChoosing = [.. delays.Where((_, replication) => !IsFresh(replication))];
        double[][] fresh = [.. delays.Where((_, replication) => IsFresh(replication))];
        Estimate fromFresh = MeanUnder(WorstFor(forChoosing, ball), fresh);
        Estimate fromAll = MeanUnder(WorstFor(delays, ball), delays);
        return fromFresh with { High = Math.Max(fromAll.High, fromFresh.Mean) };
    }

    public static Estimate MeanUnder(ImmutableArray<double> weights, IEnumerable<double[]> delays) =>
        MeanOf(delays.Select(sites => Weights.Mean(weights, sites)));

    public static Estimate MeanOf(IEnumerable<double> replications)
    {
        RatioEstimator mean = default;
        foreach (double value in replications)
            mean.Add(value, 1);
        return mean.Estimate!.Value;
    }

    private static ImmutableArray<double> WorstFor(IReadOnlyList<double[]> delays, Ball ball)
    {
        double[] means = new double[ball.Count];
        foreach (double[] sites in delays)
            Vectors.AddScaled(means, 1.0 / delays.Count, sites);
        return ball.WorstDistribution(means);
    }
}
