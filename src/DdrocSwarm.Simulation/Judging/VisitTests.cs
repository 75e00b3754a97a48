using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Tests each site's share of the visits in the first steady stretch, and sums up their gaps.</summary>
internal sealed class VisitTests
{
    /// <summary>Visits are whole, so even a fixed tour's count has up to this variance in a replication.</summary>
    private const double CountingVariance = 0.25;

    /// <summary>A variance below this share of the squared mean is rounding.</summary>
    private const double Rounding = 1e-11;

    private readonly PhaseEvidence _phase;
    private readonly double _moveRate;

    public VisitTests(PhaseEvidence first)
    {
        _phase = first;
        _moveRate = first.Theory.MoveRate;
        IEnumerable<Comparison?> comparisons = Enumerable.Range(0, first.Plan.Map.Count).Select(Compare);
        Family = new TestFamily(CheckNames.Visits, FalseAlarmBudget.Visits, comparisons);
    }

    public TestFamily Family { get; }

    /// <summary>The idleness of some sites together, or null if too few replications saw a gap.</summary>
    public static Idleness? IdlenessOf(RatioEstimator meanGap, VisitTotals[] sites)
    {
        if (meanGap.Estimate is not { } estimate)
            return null;
        VisitTotals[] seen = Array.FindAll(sites, site => site.Gap.Count > 0);
        double gaps = seen.Sum(site => site.Gap.Count);
        double pooledMean = seen.Sum(site => site.Gap.Mean * site.Gap.Count) / gaps;
        double variance = seen.Sum(site => site.SquaredGaps) / gaps - pooledMean * pooledMean;
        double deviation = variance > Rounding * pooledMean * pooledMean ? Math.Sqrt(variance) : 0;
        return new Idleness(estimate, deviation, seen.Max(site => site.LongestGap));
    }

    /// <summary>A site's share of all visits in theory.</summary>
    public double ShareOf(int site) => _phase.Theory.Team.VisitRates[site] / _moveRate;

    private Comparison? Compare(int site)
    {
        VisitTotals visits = _phase.Totals.SiteVisits[site];
        if (visits.Gap.Samples < PhaseEvidence.FewestSamples)
            return null;
        double leastVariance = CountingVariance * _phase.Totals.Replications / visits.Share.Count;
        return new Comparison(visits.Share.PValue(ShareOf(site), slack: 0, leastVariance), () =>
            Text.Of($"'{_phase.Plan.Map.Sites[site]}' got {100 * visits.Share.Mean:G5}% of the visits, ")
            + Text.Of($"against {100 * ShareOf(site):G5}% in theory."));
    }
}
