using System.Runtime.CompilerServices;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Books the delays of one replication. Its memory does not grow with the horizon.</summary>
internal sealed class DelayRecorder
{
    private readonly Schedule _schedule;
    private readonly int _replication;
    private readonly double _mainEnd;
    private readonly (long[] Counts, double[] Sums, long[] Histogram)[] _adversaries;
    private readonly long[] _incidents;
    private readonly double[] _delays;
    private readonly Recording? _film;
    private readonly double _margin;
    private Findings?[] _findings;
    private int _period;

    public DelayRecorder(WorldSetup setup, int replication)
    {
        (_schedule, _replication, _mainEnd) = (setup.Schedule, replication, setup.Schedule.MainEnd);
        int periods = _schedule.Edges.Length - 1;
        _adversaries = Array.ConvertAll(_schedule.Sources, _ => (new long[periods], new double[periods], new long[DelayGrid.Bins]));
        (_incidents, _delays, _findings) = (new long[setup.Map.Count], new double[setup.Map.Count], NoFindings());
        if (replication == 0)
            (_film, _margin) = (new Recording([], []),
                Math.Min(setup.Map.Links.Select(link => link.Time).Append(1).Max(), _schedule.ReplayEnd - _schedule.ReplayStart));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Found(int adversary, int site, double appeared, double found)
    {
        double delay = found - appeared;
        double[] edges = _schedule.Edges;
        while (appeared >= edges[_period + 1])
            _period++;
        while (appeared < edges[_period])
            _period--;
        (long[] counts, double[] sums, long[] histogram) = _adversaries[adversary];
        counts[_period]++;
        sums[_period] += delay;
        if (appeared < _mainEnd)
        {
            histogram[DelayGrid.BinOf(delay)]++;
            _incidents[site]++;
            _delays[site] += delay;
            _findings[adversary]?.Delays.Add((site, delay));
        }
        if (_film is not null && appeared >= _schedule.ReplayStart && appeared < _schedule.ReplayEnd)
            _film.Incidents.Add(new ReplayEvent(adversary, site, appeared, found));
    }

    /// <summary>What each adversary that learns has had found since the last call.</summary>
    public Findings?[] TakeFindings()
    {
        (Findings?[] taken, _findings) = (_findings, NoFindings());
        return taken;
    }

    public void Recording(Window window, Track[] tracks)
    {
        double from = _schedule.ReplayStart - _margin, to = _schedule.ReplayEnd + _margin;
        if (_film is null || window.End <= from || window.Start > to)
            return;
        foreach (Track track in tracks.Take(Schedule.ReplayRobots))
        {
            for (int k = 0; k < track.Count; k++)
            {
                if ((track.Times?[k] ?? window.Start + k) is var time && time >= from && time <= to)
                    _film.Visits.Add(new ReplayEvent(track.Robot, track.Sites[k], time, time));
            }
        }
    }

    public Tally Close(long moves, long[] visits, double[] gaps, double[] squaredGaps, double[] longestGaps) => new(
        _replication, moves, Array.ConvertAll(_adversaries, each =>
        {
            int first = Math.Max(0, each.Histogram.AsSpan().IndexOfAnyExcept(0));
            return new AdversaryTally(each.Counts, each.Sums, first, each.Histogram[first..(each.Histogram.AsSpan().LastIndexOfAnyExcept(0) + 1)]);
        }),
        new SiteTallies(_incidents, _delays, visits, gaps, squaredGaps, longestGaps), _film);

    private Findings?[] NoFindings() => Array.ConvertAll(_schedule.Sources, source => source.LearnsWithin is null ? null : new Findings([]));
}
