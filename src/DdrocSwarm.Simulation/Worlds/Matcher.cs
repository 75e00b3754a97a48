using System.Runtime.CompilerServices;

namespace DdrocSwarm.Simulation;

/// <summary>Plays visits and incidents in order of time. A visit finds every incident open at its site, those of that very instant too.</summary>
internal sealed class Matcher(Stage stage, Tallier tallier)
{
    private readonly Watch[] _sites = new Watch[stage.Map.Count];
    private readonly TimeOrder _visitOrder = new(), _incidentOrder = new();

    // Open incidents are linked lists, one a site, in one array. Slot 0 ends a list.
    private Waiting[] _waiting = new Waiting[64];
    private int _free, _used = 1;
    private long _moves;

    public int Open { get; private set; }

    public void Match(Window window, Track[] tracks, Incidents[] incidents)
    {
        ReadOnlySpan<TimeOrder.Entry> coming = _incidentOrder.Merge(incidents, window);
        bool idling = window.End <= stage.Schedule.MainEnd;
        int next = stage.InLockstep ? InLockstep(window, Array.ConvertAll(tracks, track => track.Sites), coming, idling)
            : tracks.Length == 1 ? Alone(tracks[0], coming, idling) : InTime(_visitOrder.Merge(tracks, window), coming, idling);
        Raise(coming, next, double.PositiveInfinity);
        if (window.End <= stage.Schedule.Horizon)
            _moves += tracks.Sum(track => (long)track.Count);
        tallier.Film(window, tracks);
    }

    public Tally Close() => tallier.Close(
        _moves, Array.ConvertAll(_sites, site => site.Visits), Array.ConvertAll(_sites, site => site.Last - site.First),
        Array.ConvertAll(_sites, site => site.SquaredGaps), Array.ConvertAll(_sites, site => site.LongestGap));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int InLockstep(Window window, int[][] tracks, ReadOnlySpan<TimeOrder.Entry> coming, bool idling)
    {
        Watch[] sites = _sites;
        int next = 0, steps = (int)(window.End - window.Start);
        double time = window.Start, due = Due(coming, next);
        for (int step = 0; step < steps; step++, time++)
        {
            if (due <= time)
                due = Due(coming, next = Raise(coming, next, time));
            foreach (int[] track in tracks)
                Visit(ref sites[track[step]], time, idling);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Alone(Track track, ReadOnlySpan<TimeOrder.Entry> coming, bool idling)
    {
        (Watch[] sites, int[] visited, int next) = (_sites, track.Sites, 0);
        ReadOnlySpan<double> times = track.Times.AsSpan(0, track.Count);
        double due = Due(coming, next);
        for (int k = 0; k < times.Length; k++)
        {
            if (due <= times[k])
                due = Due(coming, next = Raise(coming, next, times[k]));
            Visit(ref sites[visited[k]], times[k], idling);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int InTime(ReadOnlySpan<TimeOrder.Entry> visits, ReadOnlySpan<TimeOrder.Entry> coming, bool idling)
    {
        (Watch[] sites, int next) = (_sites, 0);
        double due = Due(coming, next);
        foreach (ref readonly TimeOrder.Entry visit in visits)
        {
            if (due <= visit.Time)
                due = Due(coming, next = Raise(coming, next, visit.Time));
            Visit(ref sites[visit.Site], visit.Time, idling);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Due(ReadOnlySpan<TimeOrder.Entry> coming, int next) => next < coming.Length ? coming[next].Time : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(ref Watch site, double time, bool idling)
    {
        if (idling)
        {
            if (site.Visits++ == 0)
                site.First = site.Last = time;
            double gap = time - site.Last;
            site.Last = time;
            site.SquaredGaps += gap * gap;
            if (gap > site.LongestGap)
                site.LongestGap = gap;
        }
        if (site.Waiting != 0)
            Find(ref site, time);
    }

    // Opens the incidents that have appeared by a time, and returns the first that has not.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Raise(ReadOnlySpan<TimeOrder.Entry> coming, int next, double time)
    {
        for (; next < coming.Length && coming[next].Time <= time; next++, Open++)
        {
            if (_free == 0 && _used == _waiting.Length)
                Array.Resize(ref _waiting, 2 * _used);
            int slot = _free == 0 ? _used++ : _free;
            ref int first = ref _sites[coming[next].Site].Waiting;
            (_free, _waiting[slot], first) = (_waiting[slot].Next, new Waiting { Incident = coming[next], Next = first }, slot);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Find(ref Watch site, double time)
    {
        for (int slot = site.Waiting; slot != 0; slot = site.Waiting, Open--)
        {
            ref Waiting waiting = ref _waiting[slot];
            tallier.Found(waiting.Incident.Source, waiting.Incident.Site, waiting.Incident.Time, time);
            (site.Waiting, waiting.Next, _free) = (waiting.Next, _free, slot);
        }
    }

    private struct Watch
    {
        public double First, Last, SquaredGaps, LongestGap;
        public long Visits;
        public int Waiting;
    }

    private struct Waiting
    {
        public TimeOrder.Entry Incident;
        public int Next;
    }
}
