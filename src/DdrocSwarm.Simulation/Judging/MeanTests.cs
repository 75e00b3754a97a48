using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>Tests each adversary's mean delay in each phase that has a steady stretch.</summary>
internal sealed class MeanTests
{
    /// <summary>Rare waits dominate a mean whose floor is this many times its own standard error.</summary>
    private const double DominantFloor = 5;

    /// <summary>A floor below this share of the mean does no harm.</summary>
    private const double HarmlessFloor = 0.01;

    private readonly Schedule _schedule;
    private readonly Dictionary<(int Phase, int Adversary), MeanTest> _tests = [];

    public MeanTests(PhaseEvidence[] phases, Schedule schedule, double budget)
    {
        _schedule = schedule;
        foreach (PhaseEvidence phase in phases)
        {
            for (int adversary = 0; adversary < schedule.Sources.Length; adversary++)
                _tests[(phase.Index, adversary)] = Test(phase, adversary);
        }
        Family = new TestFamily(CheckNames.Means, budget, _tests.Values.Select(test => test.Comparison));
    }

    public TestFamily Family { get; }

    /// <summary>The adversaries whose mean owes much to waits that the run may not have seen.</summary>
    public IEnumerable<string> WithRareWaits =>
        _tests.Values.Where(test => test.HasRareWaits).Select(test => test.Source.Name).Distinct();

    /// <summary>The mean that the plan claims for an adversary; null for one that learns.</summary>
    public double? TheoryOf(int phase, int adversary) =>
        _schedule.Sources[adversary].Learns ? null : _tests[(phase, adversary)].Theory;

    public bool? Passes(int phase, int adversary) => Family.Passes(_tests[(phase, adversary)].Comparison);

    /// <summary>
    /// The smallest relative error in all of a phase's delays that some adversary's test would catch nine times in
    /// ten. It is infinite if no error would be, and null if no mean was tested.
    /// </summary>
    public double? DetectableError(int phase)
    {
        IEnumerable<MeanTest> tests = _schedule.Sources.Select((_, adversary) => _tests[(phase, adversary)]);
        MeanTest[] made = [.. tests.Where(test => test.Comparison is not null)];
        // The test of an adversary that learns is one-sided, so it speaks only where there is no other.
        MeanTest[] twoSided = Array.FindAll(made, test => !test.Source.Learns);
        return made.Length == 0 ? null : (twoSided.Length > 0 ? twoSided : made).Min(DetectableError);
    }

    // The minimum detectable effect: the distance at which the test fails, and as much again as noise may hide.
    private double DetectableError(MeanTest test)
    {
        int freedom = test.Measured.Samples - 1;
        double toThreshold = StudentsT.Critical(freedom, Family.Threshold / 2);
        double pastLuck = StudentsT.Critical(freedom, FalseAlarmBudget.MissRate);
        double headroom = test.Source.Learns ? Math.Max(test.Theory - test.Measured.Mean, 0) : 0;
        double effect = headroom + test.Slack + (toThreshold + pastLuck) * test.StandardError;
        if (effect == 0)
            return 0;

        // The tests scale the spread up to the claim, so a claim that is too high is the harder to catch.
        double share = effect / (test.Theory > 0 ? test.Theory : test.Measured.Mean);
        return share < 1 ? SignificantDigits.Two(share / (1 - share)) : double.PositiveInfinity;
    }

    private MeanTest Test(PhaseEvidence phase, int adversary)
    {
        IncidentSource source = _schedule.Sources[adversary];
        RatioEstimator measured = phase.MeanOf(adversary);
        double[] weights = source.Average(phase.Times.SteadyFrom, phase.Times.SteadyTo);
        double theory = source.Learns ? phase.Plan.WorstCase : Weights.Mean(weights, phase.Plan.Delays);
        MeanTest untested = new(source, measured, theory);
        if (measured.Samples < 2)
            return untested;

        double slack = phase.Theory.Allowance * (source.Learns ? theory : PartAtSharedSites(phase, weights));
        VarianceFloor floor = new(phase, phase.Totals.Replications);
        double leastVariance = source.Learns ? 0 : floor.OfMean(weights.Index(), measured);
        double leastError = Math.Sqrt(leastVariance / measured.Count);
        bool staysUnder = source.Learns && measured.Mean <= theory;
        double pValue = staysUnder ? 1 : measured.PValue(theory, slack, leastVariance);
        return untested with
        {
            Comparison = new Comparison(pValue, () => Describe(untested, phase)),
            Slack = slack,
            StandardError = measured.StandardErrorUnder(theory, leastVariance),
            HasRareWaits = measured.Mean > 0
                && leastError > Math.Max(DominantFloor * measured.StandardError, HarmlessFloor * theory),
        };
    }

    private static double PartAtSharedSites(PhaseEvidence phase, double[] weights) => Enumerable
        .Range(0, weights.Length)
        .Where(phase.Theory.IsShared)
        .Sum(site => weights[site] * phase.Plan.Delays[site]);

    private static string Describe(MeanTest test, PhaseEvidence phase) =>
        Text.Of($"The mean delay of '{test.Source.Name}' is {test.Measured.Mean:G6}, against ")
        + Text.Of($"{(test.Source.Learns ? "at most " : "")}{test.Theory:G6} in the {phase.Theory.Name}.");

    private sealed record MeanTest(IncidentSource Source, RatioEstimator Measured, double Theory)
    {
        /// <summary>Null where there were too few incidents to make one.</summary>
        public Comparison? Comparison { get; init; }

        public double Slack { get; init; }

        public double StandardError { get; init; }

        public bool HasRareWaits { get; init; }
    }
}
