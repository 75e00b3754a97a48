using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>A chain found for one zone, on the zone's own sites, with its place in its family and its delays.</summary>
internal sealed record CandidateChain(ChainFamily Family, double[] Fractions, Patrol Patrol, double[] Delays)
{
    /// <summary>Keeps every move open in the last resort, where shutting any would cut a site off.</summary>
    private const double LeastFraction = 1e-9;

    /// <summary>A chain with more moves must be better by this share to be preferred.</summary>
    private const double LeastGain = 1e-6;

    /// <summary>Fractions below these are tried as shut, the boldest first.</summary>
    private static readonly double[] PruningThresholds = [1e-2, 1e-4, 0];

    /// <summary>The best chain near the fractions with its rare moves shut; null if none visits as asked.</summary>
    public static CandidateChain? Near(
        ChainFamily family, double[] fractions, Zone zone, Ball ball, CancellationToken cancellation)
    {
        VisitShareProjection? projection = zone.Shares is null ? null : new VisitShareProjection(family, zone.Shares);
        CandidateChain? best = null;
        foreach (double threshold in PruningThresholds)
        {
            double[]? pruned = family.Fractions(Vectors.Of(fractions.Length, k => Pruned(fractions[k], threshold)));
            if (projection is not null)
                pruned = projection.Project(pruned, cancellation);
            if (pruned is null || family.ToPatrol(pruned) is not { } patrol)
                continue;
            if (!VisitShareProjection.IsKept(patrol, zone.Shares))
                continue;
            double[] delays = SoloDelays.Of(patrol, zone.Map, cancellation);
            if (best is null || ball.WorstCase(delays) < ball.WorstCase(best.Delays) * (1 - LeastGain))
                best = new CandidateChain(family, pruned, patrol, delays);
            bool nothingWasPruned = fractions.All(fraction => fraction >= threshold || fraction == 0);
            if (threshold > 0 && nothingWasPruned)
                break;
        }
        return best;
    }

    private static double Pruned(double fraction, double threshold)
    {
        if (threshold == 0)
            return fraction + LeastFraction;
        return fraction < threshold ? 0 : fraction;
    }
}
