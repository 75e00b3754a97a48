using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>A chain found for one zone, on the zone's own sites, with its exact delays and the shares it came from.</summary>
internal sealed record CandidateChain(ChainFamily Family, double[] Shares, Patrol Patrol, double[] Delays)
{
    /// <summary>The best clean chain near the given shares, with the dust of the search swept out; null if none visits every site as asked.</summary>
    public static CandidateChain? Near(ChainFamily family, double[] shares, Zone zone, Func<double[], double> worstCase, CancellationToken cancellation)
    {
        VisitShareProjection? keeper = zone.Shares is null ? null : new VisitShareProjection(family, zone.Shares);
        CandidateChain? best = null;
        foreach (double dust in (double[])[1e-2, 1e-4, 0])
        {
            double[]? swept = family.Shares(Vectors.Of(shares.Length, k => dust == 0 ? shares[k] + 1e-9 : shares[k] < dust ? 0 : shares[k]));
            swept = keeper is null ? swept : keeper.Project(swept, cancellation);
            if (swept is null || family.ToPatrol(swept) is not { } patrol || !Keeps(patrol, zone.Shares))
                continue;
            double[] delays = SoloDelays.Of(patrol, zone.Map.Count, zone.Map.Clock, cancellation);
            if (best is null || worstCase(delays) < worstCase(best.Delays) * (1 - 1e-6))
                best = new CandidateChain(family, swept, patrol, delays);
            if (dust > 0 && shares.All(share => share >= dust || share == 0))
                break;
        }
        return best;
    }

    private static bool Keeps(Patrol patrol, double[]? visits) =>
        visits is null || SteadyState.Of(patrol).SiteShares(patrol, visits.Length).Zip(visits).All(pair => Math.Abs(pair.First / pair.Second - 1) < 1e-7);
}
