using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>Plays visits and incidents in order of time. A visit finds every incident open at its site, those of that very instant too.</summary>
internal sealed class IncidentMatcher(WorldSetup setup, DelayRecorder tallier)
{
    private readonly Watch[] _sites = [.. Enumerable.Repeat(new Watch { Alarm = -1 }, setup.Map.Count)];
    private readonly Seldom[] _seldom = new Seldom[setup.Map.Count];
    private readonly BatchMerger _visitOrder = new(), _incidentOrder = new();

    // Open incidents are linked lists, one a site, in one array. Slot 0 ends a list.
    private Waiting[] _waiting = new Waiting[64];
    private int _free, _used = 1;
    private long _moves;
    private Watch[] _idleness = [];
    private double[] _longestGaps = [];

    public int Open { get; private set; }

    public void Match(Window window, Track[] tracks, Incidents[] incidents)
    {
        ReadOnlySpan<BatchMerger.Entry> coming = _incidentOrder.Merge(incidents, window);
        int next = setup.InLockstep ? InLockstep(window, Array.ConvertAll(tracks, track => track.Sites), coming)
            : tracks.Length == 1 ? OneThread(tracks[0], coming) : InTime(_visitOrder.Merge(tracks, window), coming);
        Raise(coming, next, double.PositiveInfinity);
        // Idleness counts in the first steady stretch only, at whose end a window always ends.
        if (window.End == setup.Schedule.MainEnd)
            (_idleness, _longestGaps) = ([.. _sites], Array.ConvertAll(_seldom, site => site.LongestGap));
        if (window.End <= setup.Schedule.Horizon)
            _moves += tracks.Sum(track => (long)track.Count);
        tallier.Recording(window, tracks);
    }

    public Tally Close() => tallier.Close(
        _moves, Array.ConvertAll(_idleness, site => site.Visits), [.. _idleness.Zip(_seldom, (site, seldom) => site.Visits > 0 ? site.Last - seldom.First : 0)],
        Array.ConvertAll(_idleness, site => site.SquaredGaps), _longestGaps);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int InLockstep(Window window, int[][] tracks, ReadOnlySpan<BatchMerger.Entry> coming)
    {
        Watch[] sites = _sites;
        int next = 0, steps = (int)(window.End - window.Start);
        double time = window.Start, due = Due(coming, next);
        for (int step = 0; step < steps; step++, time++)
        {
            if (due <= time)
                due = Due(coming, next = Raise(coming, next, time));
            foreach (int[] track in tracks)
                Visit(sites, track[step], time);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OneThread(Track track, ReadOnlySpan<BatchMerger.Entry> coming)
    {
        (Watch[] sites, int[] visited, int next) = (_sites, track.Sites, 0);
        ReadOnlySpan<double> times = track.Times.AsSpan(0, track.Count);
        double due = Due(coming, next);
        for (int k = 0; k < times.Length; k++)
        {
            if (due <= times[k])
                due = Due(coming, next = Raise(coming, next, times[k]));
            Visit(sites, visited[k], times[k]);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int InTime(ReadOnlySpan<BatchMerger.Entry> visits, ReadOnlySpan<BatchMerger.Entry> coming)
    {
        (Watch[] sites, int next) = (_sites, 0);
        double due = Due(coming, next);
        foreach (ref readonly BatchMerger.Entry visit in visits)
        {
            if (due <= visit.Time)
                due = Due(coming, next = Raise(coming, next, visit.Time));
            Visit(sites, visit.Site, visit.Time);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Due(ReadOnlySpan<BatchMerger.Entry> coming, int next) => next < coming.Length ? coming[next].Time : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(Watch[] sites, int site, double time)
    {
        ref Watch watch = ref sites[site];
        double gap = time - watch.Last;
        watch.Last = time;
        watch.Visits++;
        watch.SquaredGaps += gap * gap;
        if (gap > watch.Alarm)
            Attend(site, time, gap);
    }

    // Opens the incidents that have appeared by a time, and returns the first that has not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Raise(ReadOnlySpan<BatchMerger.Entry> coming, int next, double time)
    {
        for (; next < coming.Length && coming[next].Time <= time; next++, Open++)
        {
            if (_free == 0 && _used == _waiting.Length)
                Array.Resize(ref _waiting, 2 * _used);
            int slot = _free == 0 ? _used++ : _free;
            ref int first = ref _seldom[coming[next].Site].Waiting;
            _sites[coming[next].Site].Alarm = -1;
            (_free, _waiting[slot], first) = (_waiting[slot].Next, new Waiting { Incident = coming[next], Next = first }, slot);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Attend(int index, double time, double gap)
    {
        ref Seldom site = ref _seldom[index];
        if (_sites[index].Visits == 1)
            (site.First, _sites[index].SquaredGaps, gap) = (time, 0, 0);
        _sites[index].Alarm = site.LongestGap = Math.Max(site.LongestGap, gap);
        for (int slot = site.Waiting; slot != 0; slot = site.Waiting, Open--)
        {
            ref Waiting waiting = ref _waiting[slot];
            tallier.Found(waiting.Incident.Source, index, waiting.Incident.Time, time);
            (site.Waiting, waiting.Next, _free) = (waiting.Next, _free, slot);
        }
    }

    /// <summary>What every visit touches. A gap above the alarm is a record; an alarm of −1 stands for a first visit or an open incident.</summary>
    private struct Watch
    {
        public double Last, SquaredGaps, Alarm;
        public long Visits;
    }

    /// <summary>What only a visit that trips the alarm touches.</summary>
    private struct Seldom
    {
        public double First, LongestGap;
        public int Waiting;
    }

    private struct Waiting
    {
        public BatchMerger.Entry Incident;
        public int Next;
    }
}
