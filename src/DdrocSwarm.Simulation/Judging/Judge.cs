using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The one place where measurements meet the theory. The families of tests split a nominal false-alarm rate of 5 in 10,000,
/// which leaves as much again, of the promised 1 in 1,000, for tails that are not quite normal.
/// </summary>
internal sealed class Judge(Plan plan, ITeamModel team, Schedule schedule, Totals totals, DelayDistribution? law)
{
    /// <summary>Tests beyond the means reach far into the tails, and need this many replications with a part in them.</summary>
    private const int FewestWitnesses = 30;

    /// <summary>The most nanoseconds, about, to spend on the theory's distribution.</summary>
    private const double LawBudget = 1e10;

    private readonly TestFamily _claims = new("claims", 0), _means = new("means", 3e-4), _sites = new("sites", 1e-4);
    private readonly TestFamily _distribution = new("distribution", 5e-5), _visits = new("visits", 5e-5);
    private readonly SortedSet<string> _blunted = new(StringComparer.Ordinal);
    private readonly Plan?[] _plans = [plan, .. plan.Phases.Select(phase => phase.Plan)];

    /// <summary>After <see cref="Result"/>: whether the disagreement is too large for any run of bad luck.</summary>
    public bool BeyondDoubt => Families.Any(family => family.FailsBeyondDoubt);

    private TestFamily[] Families => [_claims, _means, _sites, _distribution, _visits];

    private Clock Clock => plan.Map.Clock;

    /// <summary>The theory's distribution of delays, or null where it would cost too much.</summary>
    public static DelayDistribution? LawOf(ITeamModel team, int sites, ComputeThreadPool pool) =>
        team.DistributionCost <= LawBudget ? team.Distribution([.. Enumerable.Range(0, sites)], exactWork: 1e9, pool) : null;

    public SimulationResult Result()
    {
        Array.ForEach([.. _plans.OfType<Plan>()], TestClaims);
        Func<AdversaryResult>[][] steady = [.. schedule.Phases.Select((times, phase) => times.SteadyTo > times.SteadyFrom
            ? schedule.Sources.Select((_, adversary) => TestMean(adversary, phase)).ToArray() : [])];
        Func<SiteResult>[] sites = [.. Enumerable.Range(0, plan.Map.Count).Select(TestSite)];
        ImmutableArray<AdversaryResult> main = [.. steady[0].Select((result, adversary) => WithDistribution(result(), adversary))];
        return new SimulationResult(schedule.Seed, totals.Replications, totals.Moves, main, [.. Families.Select(family => family.ToCheck())])
        {
            Horizon = schedule.Horizon - schedule.Lead,
            Rate = schedule.Rate,
            Sites = [.. sites.Select(site => site())],
            Idleness = IdlenessOf(totals.MeanGap, totals.Sites),
            Phases = schedule.Phases.Length == 1 ? [] : [.. steady.Select(PhaseOf)],
            Replay = totals.Recording is { } film ? ReplayOf(film) : null,
            Notes = [.. Notes(main, steady)],
        };
    }

    private static Idleness? IdlenessOf(RatioEstimator mean, SiteTotal[] sites)
    {
        if (mean.Estimate is not { } estimate)
            return null;
        SiteTotal[] seen = [.. sites.Where(site => site.Gap.Count > 0)];
        double gaps = seen.Sum(site => site.Gap.Count), pooled = seen.Sum(site => site.Gap.Mean * site.Gap.Count) / gaps;
        double variance = seen.Sum(site => site.SquaredGaps) / gaps - pooled * pooled;
        return new Idleness(estimate, variance > 1e-11 * pooled * pooled ? Math.Sqrt(variance) : 0, seen.Max(site => site.LongestGap));
    }

    // What the plan says of itself must hold together, whatever was measured.
    private void TestClaims(Plan claimed)
    {
        double worst = claimed.Ball.WorstCase(claimed.Delays), rounding = 1e-6 * worst + 1e-12;
        Require(Math.Abs(worst - claimed.WorstCase) <= rounding,
            $"The plan states a worst case of {claimed.WorstCase:G7}, but its own delays give {worst:G7}.");
        Require(claimed.Ball.Contains(claimed.Adversary), $"The plan's adversary is outside its ball.");
        Require(!(claimed.LowerBound > worst + rounding),
            $"The plan's lower bound, {claimed.LowerBound:G7}, is above the worst case of its delays, {worst:G7}.");
        Require(!(claimed.AnyPatrolBound > worst + rounding),
            $"The plan's bound on any patrol, {claimed.AnyPatrolBound:G7}, is above its worst case, {worst:G7}.");

        void Require(bool holds, FormattableString complaint) => _claims.Add(holds ? 1 : 0, () => Text.Of(complaint));
    }

    private Func<AdversaryResult> TestMean(int adversary, int phase)
    {
        (IncidentSource source, RatioEstimator measured, Plan claimed) = (schedule.Sources[adversary], totals.Steady[adversary][phase], _plans[phase]!);
        double[] weights = source.Average(schedule.Phases[phase].SteadyFrom, schedule.Phases[phase].SteadyTo);
        bool learns = source.LearnsWithin is not null;
        double theory = learns ? claimed.WorstCase : Weights.Mean(weights, claimed.Delays);
        Func<bool> passes = () => true;
        if (measured.Witnesses >= 2)
        {
            double variance = learns ? 0 : SpreadIn(phase, measured).Of(weights.Index(), measured.Count);
            if (measured.Mean > 0 && Math.Sqrt(variance / measured.Count) > Math.Max(5 * measured.Error, 0.01 * theory))
                _blunted.Add(source.Name);
            passes = _means.Add(learns && measured.Mean <= theory ? 1 : measured.Chance(theory, claimed.DelayError * theory, variance),
                () => Text.Of($"The mean delay of '{source.Name}' is {measured.Mean:G6}, against {(learns ? "at most " : "")}{theory:G6} in the plan")
                    + (phase > 0 ? Text.Of($" for phase {phase + 1}.") : "."));
        }
        return () => Measured(adversary, measured, learns ? null : theory, passes());
    }

    private AdversaryResult Measured(int adversary, RatioEstimator measured, double? theory, bool agrees) => new(
        schedule.Sources[adversary].Name, (long)measured.Count, theory, measured.Estimate, schedule.Sources[adversary].Members.All(plan.Ball.Contains), agrees);

    private Func<SiteResult> TestSite(int index)
    {
        SiteTotal site = totals.Sites[index];
        double theory = plan.Delays[index], share = team.VisitRates[index] / Vectors.Sum(team.VisitRates);
        Func<bool>? passes = site.Delay.Witnesses < FewestWitnesses || site.Delay.Count < 100 ? null : _sites.Add(
            site.Delay.Chance(theory, plan.DelayError * theory, SpreadIn(0, site.Delay).Of([(index, 1)], site.Delay.Count)),
            () => Text.Of($"The mean delay at '{plan.Map.Sites[index]}' is {site.Delay.Mean:G6}, against {theory:G6} in the plan."));
        // Visits are whole numbers, so even a fixed tour's count may be off by a part of one in each replication.
        if (site.Gap.Witnesses >= FewestWitnesses)
        {
            _visits.Add(site.Share.Chance(share, 0, 0.25 * totals.Replications / site.Share.Count),
                () => Text.Of($"'{plan.Map.Sites[index]}' got {100 * site.Share.Mean:G5}% of the visits, against {100 * share:G5}% in theory."));
        }
        return () => new SiteResult((long)site.Delay.Count, site.Delay.Estimate, passes?.Invoke(), IdlenessOf(site.Gap, [site]))
        {
            VisitShare = share,
            MeasuredVisitShare = site.Share.Estimate,
        };
    }

    // Only the first phase has a law, and tallies by site.
    private LeastSpread SpreadIn(int phase, RatioEstimator measured) => new(
        _plans[phase]!, ReferenceEquals(_plans[phase], plan) ? law : null, totals.Replications,
        schedule.Phases[phase].SteadyTo - schedule.Phases[phase].SteadyFrom,
        site => phase == 0 ? team.Robots[site] > 1 : _plans[phase]!.Robots > 1,
        site => phase == 0 ? NeverWaited(site) : measured.Mean == 0);

    private bool NeverWaited(int site) => totals.Sites[site].Delay is { Witnesses: >= 2, Mean: 0 };

    private AdversaryResult WithDistribution(AdversaryResult result, int adversary)
    {
        IncidentSource source = schedule.Sources[adversary];
        double[] weights = source.Average(0, schedule.MainEnd);
        Distribution distribution = new(totals, adversary, Clock, law?.FirstBin ?? 0, source.LearnsWithin is null ? law?.Mix(weights) : null);
        if (totals.Steady[adversary][0].Witnesses >= FewestWitnesses)
            distribution.Test(_distribution, source.Name, SpreadIn(0, totals.Steady[adversary][0]).OfUnseenShare(weights.Index()));
        Estimate?[] epochs = [.. totals.Epochs[adversary].Select(epoch => epoch.Estimate)];
        return result with
        {
            Quantiles = distribution.Quantiles(),
            Tail = distribution.Tail(),
            Epochs = source.LearnsWithin is null || epochs.Contains(null) ? [] : [.. epochs.OfType<Estimate>()],
        };
    }

    private PhaseResult PhaseOf(Func<AdversaryResult>[] steady, int phase)
    {
        (PhaseTimes times, double lead) = (schedule.Phases[phase], schedule.Lead);
        return new PhaseResult(
            times.Start - lead, times.End - lead, _plans[phase]?.Robots ?? 0, _plans[phase]?.WorstCase, times.SteadyFrom - lead, times.SteadyTo - lead,
            [.. steady.Select(result => result())],
            [.. schedule.Sources.Select((_, adversary) => Measured(adversary, totals.Whole[adversary][phase], null, true))]);
    }

    private Replay ReplayOf(Recording film)
    {
        double lead = schedule.Lead;
        ILookup<int, Visit> visits = film.Visits.ToLookup(shot => shot.Who, shot => new Visit(shot.Time - lead, shot.Site));
        return new Replay(
            schedule.ReplayStart - lead, schedule.ReplayEnd - lead,
            [.. Enumerable.Range(0, Math.Min(plan.Robots, Schedule.ReplayRobots)).Select(robot => visits[robot].ToImmutableArray())],
            [.. film.Incidents.OrderBy(shot => shot.Time).Select(shot => new Sighting(shot.Who, shot.Site, shot.Time - lead, shot.Found - lead))]);
    }

    private IEnumerable<string> Notes(ImmutableArray<AdversaryResult> main, Func<AdversaryResult>[][] steady)
    {
        foreach (AdversaryResult result in main.Where(result => !result.InBall))
            yield return $"'{result.Name}' is outside the ball, so the worst case is no guarantee against it.";
        foreach (AdversaryResult result in main.Where(result => result.Measured is null))
            yield return $"'{result.Name}' had too few incidents to be tested. Raise --rate, --horizon or --replications.";
        if (plan.Saddle.IsEmpty && schedule.Sources.Any(source => source.Name == Adversary.Saddle.Name))
            yield return "This plan has no saddle point, so 'saddle' plays the worst distribution.";
        if (totals.Replications < FewestWitnesses)
            yield return Text.Of($"With fewer than {FewestWitnesses} replications only the means are tested, and the intervals are rough.");
        if (plan.Map.Sites.Where((_, site) => team.Robots[site] > 1 && plan.Delays[site] > 0 && NeverWaited(site)).ToArray() is [_, ..] unseen)
            yield return $"No incident had to wait at {Text.Some(unseen)}. Waits there are too rare for this run to measure, and its intervals leave them out.";
        if (_blunted.Count > 0)
            yield return $"Rare long waits make up much of the mean of {Text.Some(_blunted)}, so the interval may miss them and the test is weak. Raise --horizon.";
        if (law is null)
            yield return "The exact distribution of delays is left out on a chain this large, so percentiles are measured but not tested.";
        foreach (int phase in Enumerable.Range(0, steady.Length).Where(phase => steady[phase].Length == 0 && _plans[phase] is not null))
            yield return Text.Of($"Phase {phase + 1} is too short to reach a steady state, so it is measured but not tested.");
    }
}
