using System.Runtime.CompilerServices;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Each site's visits, and the sum, the summed squares and the longest of the gaps between them.</summary>
internal sealed record VisitTallies(long[] Counts, double[] Gaps, double[] SquaredGaps, double[] LongestGaps);

/// <summary>Adds up the delays of one replication. Its memory does not grow with the horizon.</summary>
internal sealed class DelayRecorder
{
    private readonly Schedule _schedule;
    private readonly int _replication;
    private readonly double _mainEnd;
    private readonly AdversarySums[] _adversaries;
    private readonly SiteDelayTally[] _sitesByPhase;

    /// <summary>The same tallies for each period, or null for one outside every steady stretch.</summary>
    private readonly SiteDelayTally?[] _sitesByPeriod;

    private readonly Recording? _recording;

    /// <summary>How far the recorded visits reach past the replay, so that every robot is seen on its way.</summary>
    private readonly double _replayMargin;

    private ObservedDelays?[] _observed;
    private int _period;

    public DelayRecorder(WorldSetup setup, int replication)
    {
        _schedule = setup.Schedule;
        _replication = replication;
        _mainEnd = _schedule.MainEnd;
        int periods = _schedule.Edges.Length - 1;
        _adversaries = Array.ConvertAll(_schedule.Sources, _ => new AdversarySums(periods));
        _sitesByPhase = new SiteDelayTally[_schedule.Phases.Length];
        _sitesByPeriod = new SiteDelayTally?[periods];
        foreach ((int index, PhaseTimes phase) in _schedule.Phases.Index())
        {
            int sites = phase.HasSteadyStretch ? setup.Map.Count : 0;
            _sitesByPhase[index] = new SiteDelayTally(new long[sites], new double[sites]);
            _sitesByPeriod.AsSpan(_schedule.Periods(phase.SteadyFrom, phase.SteadyTo)).Fill(_sitesByPhase[index]);
        }
        _observed = NothingObserved();
        if (replication == 0)
        {
            _recording = new Recording([], []);
            double longestLink = setup.MapWithDwell.Links.Select(link => link.Time).Append(1).Max();
            _replayMargin = Math.Min(longestLink, _schedule.ReplayEnd - _schedule.ReplayStart);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(int adversary, int site, double appeared, double found)
    {
        double delay = found - appeared;
        double[] edges = _schedule.Edges;
        while (appeared >= edges[_period + 1])
            _period++;
        while (appeared < edges[_period])
            _period--;
        AdversarySums own = _adversaries[adversary];
        own.Counts[_period]++;
        own.Sums[_period] += delay;
        if (_sitesByPeriod[_period] is { } sites)
        {
            sites.Incidents[site]++;
            sites.Delays[site] += delay;
        }
        if (appeared < _mainEnd)
        {
            own.Histogram[DelayGrid.BinOf(delay)]++;
            _observed[adversary]?.Delays.Add((site, delay));
        }
        if (_recording is not null && appeared >= _schedule.ReplayStart && appeared < _schedule.ReplayEnd)
            _recording.Incidents.Add(new ReplayEvent(adversary, site, appeared, found));
    }

    /// <summary>For each adversary that learns, the delays of its incidents found since the last call.</summary>
    public ObservedDelays?[] TakeObserved()
    {
        ObservedDelays?[] taken = _observed;
        _observed = NothingObserved();
        return taken;
    }

    public void RecordReplay(Window window, Track[] tracks)
    {
        double from = _schedule.ReplayStart - _replayMargin;
        double to = _schedule.ReplayEnd + _replayMargin;
        if (_recording is null || window.End <= from || window.Start > to)
            return;
        foreach (Track track in tracks.Take(Schedule.ReplayRobots))
        {
            for (int k = 0; k < track.Count; k++)
            {
                double time = track.Times?[k] ?? window.Start + k;
                if (time >= from && time <= to)
                    _recording.Visits.Add(new ReplayEvent(track.Robot, track.Sites[k], time, time));
            }
        }
    }

    public Tally ToTally(long moves, VisitTallies visits)
    {
        AdversaryTally[] adversaries = Array.ConvertAll(_adversaries, sums => sums.ToTally());
        SiteDelayTally first = _sitesByPhase[0];
        SiteTallies sites = new(
            first.Incidents, first.Delays, visits.Counts, visits.Gaps, visits.SquaredGaps, visits.LongestGaps);
        SiteDelayTally[]? later = _sitesByPhase.Length > 1 ? _sitesByPhase[1..] : null;
        return new Tally(_replication, moves, adversaries, sites, _recording, later);
    }

    private ObservedDelays?[] NothingObserved() =>
        Array.ConvertAll(_schedule.Sources, source => source.Learns ? new ObservedDelays([]) : null);

    private sealed class AdversarySums(int periods)
    {
        public long[] Counts { get; } = new long[periods];

        public double[] Sums { get; } = new double[periods];

        public long[] Histogram { get; } = new long[DelayGrid.Bins];

        public AdversaryTally ToTally()
        {
            int first = Math.Max(0, Histogram.AsSpan().IndexOfAnyExcept(0));
            int end = Histogram.AsSpan().LastIndexOfAnyExcept(0) + 1;
            return new AdversaryTally(Counts, Sums, first, Histogram[first..end]);
        }
    }
}
