using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One adversary's measured distribution of delays beside the theory's, if there is one.</summary>
internal sealed class Distribution(Totals totals, int adversary, Clock clock, int firstBin, (double[] AtLeast, double[] Error)? theory)
{
    private static readonly double[] Levels = [0.5, 0.95, 0.99];

    // In steps several early bins share one whole number.
    private readonly int[] _bins =
        [.. Enumerable.Range(0, Math.Min(totals.Reach(adversary) + 1, DelayGrid.Bins)).DistinctBy(bin => DelayGrid.Edge(bin, clock))];

    public ImmutableArray<Quantile> Quantiles() => totals.Tail(adversary, 0).Estimate is null ? [] : [.. Levels.Select(level => new Quantile(
        level,
        theory is { AtLeast.Length: int count } ? Crossing([0, .. Enumerable.Range(firstBin, count)], Theory, 1 - level) : null,
        new Estimate(
            Crossing(_bins, bin => Measured(bin).Mean, 1 - level), Crossing(_bins, bin => Measured(bin).Low, 1 - level),
            Crossing(_bins, bin => Measured(bin).High, 1 - level))))];

    /// <summary>Points for drawing: four to a doubling, from where 2% are found until hardly any are left.</summary>
    public ImmutableArray<TailPoint> Tail() => totals.Tail(adversary, 0).Estimate is null ? [] : [.. _bins
        .Where(bin => bin == 0 || (bin >= firstBin || theory is null || clock == Clock.Steps && DelayGrid.Edge(firstBin, clock) == 1)
            && (bin % 4 == 0 || DelayGrid.Edge(bin, clock) <= 8 && clock == Clock.Steps) && Measured(bin).Mean is <= 0.98 and >= 1e-4)
        .Select(bin => new TailPoint(DelayGrid.Edge(bin, clock), theory is null ? null : Theory(bin), Measured(bin)))];

    /// <summary>Tests the share of incidents beyond the edges nearest the theory's median, 95th and 99th percentiles.</summary>
    public void Test(TestFamily family, string name, double unseenVariance)
    {
        if (theory is not var (atLeast, errors))
            return;
        foreach (int k in Levels.Select(level => Enumerable.Range(0, atLeast.Length).MinBy(k => Math.Abs(atLeast[k] - (1 - level)))).Distinct())
        {
            (RatioEstimator measured, double chance, double edge) = (totals.Tail(adversary, firstBin + k), atLeast[k], DelayGrid.Edge(firstBin + k, clock));
            // One long gap holds many incidents, so it takes many replications that reach the tail before its share is near normal.
            if (measured.Count * Math.Min(chance, 1 - chance) >= 100 && measured.Error < 0.1 * measured.Mean)
            {
                family.Add(measured.Chance(chance, errors[k], chance * (1 - chance) + unseenVariance * measured.Count),
                    () => Text.Of($"{100 * measured.Mean:G4}% of the delays of '{name}' are {edge:G6} or more, against {100 * chance:G4}% in theory."));
            }
        }
    }

    private Estimate Measured(int bin) => totals.Tail(adversary, bin).Estimate!.Value is var share ? share with { High = Math.Min(share.High, 1) } : default;

    private double Theory(int bin) => bin == 0 ? 1 : theory!.Value.AtLeast.ElementAtOrDefault(Math.Max(bin - firstBin, 0));

    // The least delay that no more than a share of incidents exceed, by a straight line between edges.
    private double Crossing(int[] bins, Func<int, double> atLeast, double share)
    {
        int k = Array.FindIndex(bins, 1, bin => atLeast(bin) <= share + 1e-12);
        if (k < 0)
            return DelayGrid.Edge(bins[^1], clock);
        (double before, double after, double above, double below) = (DelayGrid.Edge(bins[k - 1], clock),
            DelayGrid.Edge(bins[k], clock), atLeast(bins[k - 1]), atLeast(bins[k]));
        double delay = before + (after - before) * Math.Clamp((above - share) / (above - below), 0, 1);
        return clock == Clock.Steps ? Math.Max(0, Math.Ceiling(delay - 1e-9) - 1) : delay;
    }
}
