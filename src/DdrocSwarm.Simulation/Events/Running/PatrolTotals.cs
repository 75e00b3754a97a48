using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>The merged trials of one patrol.</summary>
internal sealed class PatrolTotals(string name, Plan plan, EventSchedule schedule)
{
    /// <summary>Each replication's mean delay at each site.</summary>
    private readonly List<double[]> _delays = [];

    private readonly SortedSet<int> _abandoned = [];
    private readonly LearningIntruder _intruder = new(plan.Map, schedule);
    private readonly double[] _linkUse = new double[plan.Map.Links.Length];
    private RatioEstimator _idleness;
    private RatioEstimator _waiting;
    private RatioEstimator _charging;
    private double _longestGap;
    private double _lowestCharge = double.PositiveInfinity;
    private List<ReplayVisit>? _replay;

    public string Name => name;

    public void Add(TrialTally tally)
    {
        _intruder.Add(tally, isFresh: WorstCaseEstimator.IsFresh(_delays.Count));
        _delays.Add(tally.Delays);
        _abandoned.UnionWith(tally.Abandoned);
        _idleness.Add(tally.SummedMeanGaps, tally.SitesWithGaps);
        _waiting.Add(tally.WaitingShare, 1);
        _charging.Add(tally.ChargingShare, 1);
        _longestGap = Math.Max(_longestGap, tally.LongestGap);
        _lowestCharge = Math.Min(_lowestCharge, tally.LowestCharge);
        _replay ??= tally.Replay;
        for (int link = 0; link < _linkUse.Length; link++)
            _linkUse[link] += tally.Departures[link] / schedule.Horizon;
    }

    public Estimate WorstCase() => OpenEnded(WorstCaseEstimator.Of(_delays, plan.Ball), _abandoned.Count > 0);

    public MeasuredPatrol ToResult()
    {
        Estimate nominal = WorstCaseEstimator.MeanUnder(plan.Ball.Nominal, _delays);
        ImmutableArray<Estimate?> sites = [.. Enumerable.Range(0, plan.Map.Count).Select(SiteDelay)];
        return new MeasuredPatrol(name, WorstCase(), OpenEnded(nominal, _abandoned.Count > 0), sites)
        {
            Idleness = _idleness.Estimate,
            LongestIdleness = _longestGap,
            Strike = _intruder.BestStrike(),
            Abandoned = [.. _abandoned],
            Waiting = _waiting.Estimate!.Value,
            Charging = _charging.Estimate!.Value,
            LowestCharge = schedule.Docks.Length > 0 ? Math.Max(_lowestCharge, 0) / schedule.BatteryRun : null,
            LinkUse = [.. _linkUse.Select(use => use / _delays.Count)],
            Replay = BuildReplay(_replay ?? []),
        };
    }

    // An incident that was never found may have waited any time at all.
    private static Estimate OpenEnded(Estimate estimate, bool isAbandoned) =>
        isAbandoned ? estimate with { High = double.PositiveInfinity } : estimate;

    private Estimate? SiteDelay(int site)
    {
        if (!plan.Ball.CanOccur(site))
            return null;
        Estimate delay = WorstCaseEstimator.MeanOf(_delays.Select(delays => delays[site]));
        return OpenEnded(delay, _abandoned.Contains(site));
    }

    private Replay BuildReplay(List<ReplayVisit> visits)
    {
        ILookup<int, Visit> byRobot = visits.ToLookup(visit => visit.Robot, visit => new Visit(visit.Time, visit.Site));
        IEnumerable<int> shown = Enumerable.Range(0, Math.Min(plan.Robots, Schedule.ReplayRobots));
        // The visits of robots that are not shown were not kept, so incidents would seem to wait too long.
        ImmutableArray<Sighting> incidents = plan.Robots > Schedule.ReplayRobots ? [] : [.. SampleIncidents(visits)];
        return new Replay(
            schedule.ReplayStart,
            schedule.ReplayEnd,
            [.. shown.Select(robot => byRobot[robot].ToImmutableArray())],
            incidents);
    }

    /// <summary>Nominal incidents for the picture alone, the same for every patrol.</summary>
    private List<Sighting> SampleIncidents(List<ReplayVisit> visits)
    {
        const int Count = 40;
        RandomStream random = RandomStreams.For(schedule.Seed, StreamPurpose.Generator, 0, 0);
        AliasTable sites = AliasTable.Of(plan.Ball.Nominal.AsSpan());
        List<Sighting> incidents = [];
        for (int k = 0; k < Count; k++)
        {
            int site = sites.Pick(0, random.NextBits());
            double share = (k + random.NextDouble()) / Count;
            double appeared = schedule.ReplayStart + share * (schedule.ReplayEnd - schedule.ReplayStart);
            ReplayVisit? finder = visits.Find(visit => visit.Site == site && visit.Finds && visit.Time >= appeared);
            incidents.Add(new Sighting(Adversary: 0, site, appeared, finder?.Time ?? double.PositiveInfinity));
        }
        return incidents;
    }
}
