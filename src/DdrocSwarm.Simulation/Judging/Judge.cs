using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The one place where measurements meet the theory. It runs every family of tests on the totals as they stand, and
/// puts the result together.
/// </summary>
internal sealed class Judge
{
    private readonly PhaseTheory?[] _theories;
    private readonly Schedule _schedule;
    private readonly Totals _totals;
    private readonly RecomputedChecks? _recomputed;
    private readonly PhaseEvidence _first;
    private readonly MeanTests _means;
    private readonly SiteTests _sites;
    private readonly VisitTests _visits;
    private readonly StrikeTests? _strikes;
    private readonly MeasuredDistribution[] _distributions;
    private readonly List<TestFamily> _families;

    public Judge(PhaseTheory?[] theories, Schedule schedule, Totals totals, RecomputedChecks? recomputed)
    {
        _theories = theories;
        _schedule = schedule;
        _totals = totals;
        _recomputed = recomputed;
        PhaseEvidence[] steady =
        [
            .. from theory in theories.OfType<PhaseTheory>()
               where schedule.Phases[theory.Index].HasSteadyStretch
               select new PhaseEvidence(theory, schedule.Phases[theory.Index], totals),
        ];
        _first = steady[0];
        if (schedule.Strikes is { } strikes)
            _strikes = new StrikeTests(theories, strikes.Points, totals.Strikes);
        double meansBudget = FalseAlarmBudget.Means - (_strikes is null ? 0 : FalseAlarmBudget.Strikes);
        _means = new MeanTests(steady, schedule, meansBudget);
        _sites = new SiteTests(steady);
        _visits = new VisitTests(_first);
        _distributions = [.. schedule.Sources.Select((source, k) => new MeasuredDistribution(_first, source, k))];
        TestFamily distribution = DistributionTests.Run(_first, _distributions);
        _families = [ClaimChecks.Run(theories), _means.Family, _sites.Family, distribution, _visits.Family];
        if (recomputed is not null)
            _families.Add(recomputed.Family);
        if (_strikes is not null)
            _families.Add(_strikes.Family);
    }

    /// <summary>Whether the disagreement is too large for any run of bad luck.</summary>
    public bool FailsBeyondDoubt => _families.Any(family => family.FailsBeyondDoubt);

    private Plan Plan => _first.Plan;

    private IEnumerable<int> Adversaries => Enumerable.Range(0, _schedule.Sources.Length);

    private IEnumerable<int> Sites => Enumerable.Range(0, Plan.Map.Count);

    public SimulationResult Result()
    {
        ImmutableArray<AdversaryResult> adversaries = [.. Adversaries.Select(FirstPhaseResult)];
        ImmutableArray<Check> checks = [.. _families.Select(family => family.ToCheck())];
        IEnumerable<int> phases = Enumerable.Range(0, _schedule.Phases.Length);
        SimulationResult result = new(_schedule.Seed, _totals.Replications, _totals.Moves, adversaries, checks)
        {
            DetectableError = phases.Max(DetectableError),
            RecomputedWithin = _recomputed?.Tolerance,
            Allowance = _theories.Max(theory => theory?.Allowance ?? 0),
            Strikes = _strikes?.Results() ?? [],
            Horizon = _schedule.Horizon - _schedule.Lead,
            Rate = _schedule.Rate,
            Sites = [.. Sites.Select(FirstPhaseSite)],
            Idleness = VisitTests.IdlenessOf(_totals.MeanGap, _totals.SiteVisits),
            Phases = Plan.Phases.IsEmpty ? [] : [.. phases.Select(PhaseResultOf)],
            Replay = _totals.Recording is { } recording ? ReplayBuilder.Build(recording, _schedule, Plan.Robots) : null,
        };
        return result with { Notes = [.. new RunNotes(_theories, _first, _schedule, result).All(_means)] };
    }

    private double? DetectableError(int phase) =>
        _schedule.Phases[phase].HasSteadyStretch ? _means.DetectableError(phase) : null;

    private AdversaryResult FirstPhaseResult(int adversary)
    {
        Estimate?[] epochs = Array.ConvertAll(_totals.Epochs[adversary], epoch => epoch.Estimate);
        bool showsEpochs = _schedule.Sources[adversary].Learns && !epochs.Contains(null);
        return SteadyResult(0, adversary) with
        {
            Quantiles = _distributions[adversary].Quantiles(),
            Tail = _distributions[adversary].Tail(),
            Epochs = showsEpochs ? [.. epochs.OfType<Estimate>()] : [],
        };
    }

    private AdversaryResult SteadyResult(int phase, int adversary)
    {
        bool agrees = _means.Passes(phase, adversary) == true;
        return ResultOf(adversary, _totals.Steady[adversary][phase], _means.TheoryOf(phase, adversary), agrees);
    }

    private AdversaryResult WholeResult(int phase, int adversary) =>
        ResultOf(adversary, _totals.Whole[adversary][phase], theory: null, agrees: false);

    private AdversaryResult ResultOf(int adversary, RatioEstimator measured, double? theory, bool agrees)
    {
        IncidentSource source = _schedule.Sources[adversary];
        bool inBall = source.Members.All(Plan.Ball.Contains);
        return new AdversaryResult(source.Name, (long)measured.Count, theory, measured.Estimate, inBall, agrees);
    }

    private SiteResult FirstPhaseSite(int site)
    {
        VisitTotals visits = _totals.SiteVisits[site];
        return SiteResultOf(0, site, VisitTests.IdlenessOf(visits.Gap, [visits])) with
        {
            VisitShare = _visits.ShareOf(site),
            MeasuredVisitShare = visits.Share.Estimate,
        };
    }

    private SiteResult SiteResultOf(int phase, int site, Idleness? idleness)
    {
        RatioEstimator delay = _totals.SiteDelays[phase][site];
        return new SiteResult((long)delay.Count, delay.Estimate, _sites.Passes(phase, site), idleness);
    }

    private PhaseResult PhaseResultOf(int phase)
    {
        PhaseTimes times = _schedule.Phases[phase];
        Plan? plan = _theories[phase]?.Plan;
        double lead = _schedule.Lead;
        bool isSteady = times.HasSteadyStretch;
        return new PhaseResult(
            Start: times.Start - lead,
            End: times.End - lead,
            Robots: plan?.Robots ?? 0,
            WorstCase: plan?.WorstCase,
            SteadyFrom: times.SteadyFrom - lead,
            SteadyTo: times.SteadyTo - lead,
            Steady: isSteady ? [.. Adversaries.Select(adversary => SteadyResult(phase, adversary))] : [],
            Whole: [.. Adversaries.Select(adversary => WholeResult(phase, adversary))])
        {
            DetectableError = DetectableError(phase),
            Sites = isSteady && phase > 0 ? [.. Sites.Select(site => SiteResultOf(phase, site, idleness: null))] : [],
        };
    }
}
