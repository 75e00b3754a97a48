using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Measures one trial from time 0 to the horizon, in memory that does not grow with it. Robots never see an incident
/// before they find it, so none need be drawn: the delay is integrated over every instant at which one could appear.
/// </summary>
internal sealed class TrialRecorder
{
    private readonly EventSetup _setup;
    private readonly EventSchedule _schedule;
    private readonly StrikeRecorder _strikes;
    private readonly SiteState[] _sites;
    private readonly List<ReplayVisit>? _replay;

    /// <summary>When the last strike is decided and the replay is whole.</summary>
    private readonly double _earliestEnd;

    /// <summary>The guarded sites at which an incident from before the horizon could still be waiting.</summary>
    private int _sitesOpen;

    private long _moves;
    private double _waiting;
    private double _charging;
    private double _lowestCharge = double.PositiveInfinity;

    public TrialRecorder(EventSetup setup, bool keepsReplay)
    {
        _setup = setup;
        _schedule = setup.Schedule;
        _strikes = new StrikeRecorder(setup.Map, _schedule.Targets, _schedule.Attack);
        _sites = new SiteState[setup.Map.Count];
        Array.Fill(_sites, new SiteState { LastVisit = double.NegativeInfinity, LastFind = double.NegativeInfinity });
        _sitesOpen = setup.IsGuarded.Count(guarded => guarded);
        _replay = keepsReplay ? [] : null;
        _earliestEnd = _schedule.Horizon + _schedule.Attack.Append(setup.LongestMove).Max();
    }

    private double Horizon => _schedule.Horizon;

    /// <summary>Whether nothing from this time on can change the tally, or it is no longer waited for.</summary>
    public bool IsComplete(double time) => time > _earliestEnd && (_sitesOpen == 0 || time > _schedule.GiveUpAt);

    public void Begin(Decision decision, int site, double time)
    {
        _moves += decision.Step.Kind == StepKind.Move ? 1 : 0;
        if (decision.Charge < -DockNetwork.Rounding * _schedule.BatteryRun)
            throw new InvalidOperationException("A robot ran flat, which its controller should never allow.");
        _lowestCharge = Math.Min(_lowestCharge, decision.Charge);
        Step step = decision.Step;
        if (step.Kind == StepKind.Wait)
            _waiting += MeasuredPart(time, time + step.Time);
        else if (step.Kind == StepKind.Charge)
            _charging += MeasuredPart(time, time + step.Time);
        else if (IsMeasured(time))
            _strikes.Depart(site, step.To, time);
    }

    /// <param name="robot">Who visits.</param>
    /// <param name="site">Where.</param>
    /// <param name="time">When.</param>
    /// <param name="finds">Whether the visit finds what is there.</param>
    public void Visit(int robot, int site, double time, bool finds)
    {
        ref SiteState state = ref _sites[site];
        if (IsMeasured(time) && double.IsFinite(state.LastVisit))
        {
            state.Gaps++;
            state.SummedGaps += time - state.LastVisit;
            state.LongestGap = Math.Max(state.LongestGap, time - state.LastVisit);
        }
        state.LastVisit = time;
        if (_replay is not null && robot < Schedule.ReplayRobots && time <= _schedule.ReplayEnd + _setup.LongestMove)
            KeepForReplay(_replay, new ReplayVisit(robot, site, time, finds));
        if (!finds)
            return;

        _strikes.Find(site, state.LastFind, time);
        state.SummedDelay += SummedDelay(state.LastFind, time);
        if (state.LastFind < Horizon && time >= Horizon && _setup.IsGuarded[site])
            _sitesOpen--;
        state.LastFind = time;
    }

    public TrialTally ToTally()
    {
        int[] guarded = [.. Enumerable.Range(0, _sites.Length).Where(site => _setup.IsGuarded[site])];
        SiteState[] withGaps = [.. guarded.Select(site => _sites[site]).Where(state => state.Gaps > 0)];
        double robotTime = Horizon * _setup.Robots;
        return new TrialTally(
            _moves,
            Delays: Vectors.Of(_sites.Length, MeanDelay),
            Abandoned: [.. guarded.Where(site => _sites[site].LastFind < Horizon)],
            SummedMeanGaps: withGaps.Sum(state => state.SummedGaps / state.Gaps),
            SitesWithGaps: withGaps.Length,
            LongestGap: withGaps.Select(state => state.LongestGap).DefaultIfEmpty().Max(),
            _strikes.Departures,
            _strikes.Met,
            WaitingShare: _waiting / robotTime,
            ChargingShare: _charging / robotTime,
            _lowestCharge,
            _replay);
    }

    private bool IsMeasured(double time) => time >= 0 && time < Horizon;

    private double MeasuredPart(double from, double to) => Math.Max(0, Math.Min(to, Horizon) - Math.Max(from, 0));

    // Of the visits before the replay each robot's last is kept, however long ago, to say where it starts.
    private void KeepForReplay(List<ReplayVisit> replay, ReplayVisit visit)
    {
        if (visit.Time < _schedule.ReplayStart)
            replay.RemoveAll(earlier => earlier.Robot == visit.Robot);
        replay.Add(visit);
    }

    /// <summary>The integral of the delay over the measured instants between two visits that find.</summary>
    private double SummedDelay(double lastFind, double find)
    {
        double length = MeasuredPart(lastFind, find);
        return length * (find - Math.Max(lastFind, 0) - length / 2);
    }

    // What was never found has waited at least until the trial was given up.
    private double MeanDelay(int site)
    {
        if (!_setup.IsGuarded[site])
            return 0;
        double summed = _sites[site].SummedDelay + SummedDelay(_sites[site].LastFind, _schedule.GiveUpAt);
        return summed / Horizon - _setup.Map.Clock.HalfStep();
    }

    private struct SiteState
    {
        public double LastVisit;
        public double LastFind;
        public double SummedDelay;
        public double SummedGaps;
        public double LongestGap;
        public long Gaps;
    }
}
