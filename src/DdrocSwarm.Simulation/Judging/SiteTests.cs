using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Tests each site's mean delay in each phase that has a steady stretch.</summary>
internal sealed class SiteTests
{
    private readonly Dictionary<int, Comparison?[]> _byPhase;

    public SiteTests(PhaseEvidence[] phases)
    {
        _byPhase = phases.ToDictionary(phase => phase.Index, Compare);
        Family = new TestFamily(CheckNames.Sites, FalseAlarmBudget.Sites, _byPhase.Values.SelectMany(sites => sites));
    }

    public TestFamily Family { get; }

    public bool? Passes(int phase, int site) => Family.Passes(_byPhase[phase][site]);

    private static Comparison?[] Compare(PhaseEvidence phase)
    {
        int replications = phase.Index == 0 ? phase.Totals.Replications : phase.Totals.ReplicationsWithLaterSites;
        VarianceFloor floor = new(phase, replications);
        double allowance = phase.Theory.Allowance;
        return [.. Enumerable.Range(0, phase.Plan.Map.Count).Select(site => Compare(phase, site, floor, allowance))];
    }

    private static Comparison? Compare(PhaseEvidence phase, int site, VarianceFloor floor, double allowance)
    {
        RatioEstimator measured = phase.SiteDelays[site];
        if (measured.Samples < PhaseEvidence.FewestSamples || measured.Count < PhaseEvidence.FewestIncidents)
            return null;
        double theory = phase.Plan.Delays[site];
        double slack = phase.Theory.IsShared(site) ? allowance * theory : 0;
        double pValue = measured.PValue(theory, slack, floor.OfMean([(site, 1)], measured));
        return new Comparison(pValue, () =>
            Text.Of($"The mean delay at '{phase.Plan.Map.Sites[site]}' is {measured.Mean:G6}, ")
            + Text.Of($"against {theory:G6} in the {phase.Theory.Name}."));
    }
}
