using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>A phase that has a steady stretch: its theory, beside what was measured in that stretch.</summary>
internal sealed record PhaseEvidence(PhaseTheory Theory, PhaseTimes Times, Totals Totals)
{
    /// <summary>Tests beyond the means reach far into the tails, and need this many replications with data.</summary>
    public const int FewestSamples = 30;

    /// <summary>They need this many incidents too, for a skewed mean or a share to be near normal.</summary>
    public const int FewestIncidents = 100;

    public int Index => Theory.Index;

    public Plan Plan => Theory.Plan;

    public RatioEstimator[] SiteDelays => Totals.SiteDelays[Index];

    public RatioEstimator MeanOf(int adversary) => Totals.Steady[adversary][Index];

    /// <summary>Whether a site had incidents, and each was found at once.</summary>
    public bool NeverWaited(int site) => SiteDelays[site] is { Samples: >= 2, Mean: 0 };
}
