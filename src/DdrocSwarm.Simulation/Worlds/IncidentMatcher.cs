using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Plays visits and incidents in order of time. A visit finds every incident open at its site, those of that very
/// instant too. Where robots can miss, each of them is found with the site's chance, drawn from the given stream.
/// </summary>
internal sealed class IncidentMatcher(WorldSetup setup, DelayRecorder recorder, RandomStream misses = default)
{
    /// <summary>A threshold that every gap exceeds. It stands for a first visit or an open incident.</summary>
    private const double Always = -1;

    private readonly HotSite[] _hot = [.. Enumerable.Repeat(new HotSite { SlowPathAbove = Always }, setup.Map.Count)];
    private readonly ColdSite[] _cold = new ColdSite[setup.Map.Count];
    private readonly OpenIncidents _open = new(setup.Map.Count);
    private readonly BatchMerger _visitMerger = new();
    private readonly BatchMerger _incidentMerger = new();
    private readonly bool _hasMisses = setup.Conditions.HasMisses;
    private readonly List<TimedEvent> _missed = [];
    private RandomStream _misses = misses;
    private VisitTallies? _visits;
    private long _moves;

    public int OpenCount => _open.Count;

    public void Match(Window window, Track[] tracks, Incidents[] incidents)
    {
        ReadOnlySpan<TimedEvent> coming = _incidentMerger.Merge(incidents, window);
        int next = setup.InLockstep ? PlayInLockstep(window, Array.ConvertAll(tracks, track => track.Sites), coming)
            : tracks.Length == 1 ? PlayOneRobot(tracks[0], coming)
            : PlayMerged(_visitMerger.Merge(tracks, window), coming);
        OpenUntil(double.PositiveInfinity, coming, next);

        // Idleness counts in the first steady stretch only, at whose end a window always ends.
        if (window.End == setup.Schedule.MainEnd)
            _visits = VisitsSoFar();
        if (window.End <= setup.Schedule.Horizon)
            _moves += tracks.Sum(track => (long)track.Count);
        recorder.RecordReplay(window, tracks);
    }

    public Tally ToTally() => recorder.ToTally(_moves, _visits!);

    private VisitTallies VisitsSoFar() => new(
        Counts: Array.ConvertAll(_hot, site => site.Visits),
        Gaps: [.. _hot.Zip(_cold, (hot, cold) => hot.Visits > 0 ? hot.LastVisit - cold.FirstVisit : 0)],
        SquaredGaps: Array.ConvertAll(_hot, site => site.SquaredGaps),
        LongestGaps: Array.ConvertAll(_cold, site => site.LongestGap));

    // The three loops below differ only in where a visit comes from. Each returns the first incident not yet open.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlayInLockstep(Window window, int[][] tracks, ReadOnlySpan<TimedEvent> coming)
    {
        int steps = (int)(window.End - window.Start);
        int next = 0;
        Turn turn = default;
        while (turn.Step < steps)
        {
            if (TimeOf(coming, next) <= window.Start + turn.Step)
                next = OpenUntil(window.Start + turn.Step, coming, next);
            int dueStep = (int)Math.Min(Math.Ceiling(TimeOf(coming, next)) - window.Start, steps);
            turn = VisitUntilSlow(_hot, tracks, turn, dueStep, window.Start, out double gap);
            if (turn.Step == dueStep)
                continue;
            VisitSlowly(tracks[turn.Robot][turn.Step], window.Start + turn.Step, gap);
            turn = turn with { Robot = turn.Robot + 1 };
        }
        return next;
    }

    // Stops at the end step, or at a visit that needs the slow path. It calls nothing, so it keeps all in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static Turn VisitUntilSlow(
        HotSite[] sites, int[][] tracks, Turn from, int endStep, double start, out double slowGap)
    {
        (int step, int robot) = from;
        for (double time = start + step; step < endStep; step++, time++, robot = 0)
        {
            for (; (uint)robot < (uint)tracks.Length; robot++)
            {
                ref HotSite site = ref sites[tracks[robot][step]];
                double gap = site.Visit(time);
                if (gap > site.SlowPathAbove)
                {
                    slowGap = gap;
                    return new Turn(step, robot);
                }
            }
        }
        slowGap = 0;
        return new Turn(endStep, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlayOneRobot(Track track, ReadOnlySpan<TimedEvent> coming)
    {
        HotSite[] sites = _hot;
        int[] visited = track.Sites;
        ReadOnlySpan<double> times = track.Times.AsSpan(0, track.Count);
        int next = 0;
        double due = TimeOf(coming, next);
        for (int k = 0; k < times.Length; k++)
        {
            if (due <= times[k])
            {
                next = OpenUntil(times[k], coming, next);
                due = TimeOf(coming, next);
            }
            Visit(sites, visited[k], times[k]);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PlayMerged(ReadOnlySpan<TimedEvent> visits, ReadOnlySpan<TimedEvent> coming)
    {
        HotSite[] sites = _hot;
        int next = 0;
        double due = TimeOf(coming, next);
        foreach (ref readonly TimedEvent visit in visits)
        {
            if (due <= visit.Time)
            {
                next = OpenUntil(visit.Time, coming, next);
                due = TimeOf(coming, next);
            }
            Visit(sites, visit.Site, visit.Time);
        }
        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double TimeOf(ReadOnlySpan<TimedEvent> coming, int next) =>
        next < coming.Length ? coming[next].Time : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(HotSite[] sites, int index, double time)
    {
        ref HotSite site = ref sites[index];
        double gap = site.Visit(time);
        if (gap > site.SlowPathAbove)
            VisitSlowly(index, time, gap);
    }

    /// <summary>Opens the incidents that have appeared by a time, and returns the first that has not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int OpenUntil(double time, ReadOnlySpan<TimedEvent> coming, int next)
    {
        for (; next < coming.Length && coming[next].Time <= time; next++)
        {
            _open.Add(coming[next]);
            _hot[coming[next].Site].SlowPathAbove = Always;
        }
        return next;
    }

    /// <summary>The rest of a visit that is a site's first, ends its longest gap or finds an incident.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void VisitSlowly(int site, double time, double gap)
    {
        ref HotSite hot = ref _hot[site];
        ref ColdSite cold = ref _cold[site];
        if (hot.Visits == 1)
        {
            // The time before the first visit is no gap.
            cold.FirstVisit = time;
            hot.ForgetGaps();
        }
        else
        {
            cold.LongestGap = Math.Max(cold.LongestGap, gap);
        }
        hot.SlowPathAbove = cold.LongestGap;
        if (_hasMisses)
        {
            FindSome(site, time);
            return;
        }
        while (_open.TryTake(site, out TimedEvent incident))
            recorder.Record(incident.Source, site, incident.Time, time);
    }

    private void FindSome(int site, double time)
    {
        while (_open.TryTake(site, out TimedEvent incident))
        {
            if (setup.Conditions.DrawDetection(site, ref _misses))
                recorder.Record(incident.Source, site, incident.Time, time);
            else
                _missed.Add(incident);
        }
        foreach (TimedEvent incident in _missed)
        {
            _open.Add(incident);
            _hot[site].SlowPathAbove = Always;
        }
        _missed.Clear();
    }

    /// <summary>What every visit touches. One comparison with a threshold tells whether it has more to do.</summary>
    private struct HotSite
    {
        public double LastVisit;
        public double SlowPathAbove;

        // The sum of the squared gaps, and the count of visits. One addition and one store update both.
        private Vector128<double> _sums;

        public readonly double SquaredGaps => _sums[0];

        public readonly long Visits => (long)_sums[1];

        public void ForgetGaps() => _sums = _sums.WithElement(0, 0);

        /// <summary>Counts a visit, and returns the gap that it ends.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Visit(double time)
        {
            double gap = time - LastVisit;
            LastVisit = time;
            _sums += Vector128.Create(gap * gap, 1);
            return gap;
        }
    }

    /// <summary>One robot's visit in one step of a window.</summary>
    private readonly record struct Turn(int Step, int Robot);

    /// <summary>What only the slow path touches.</summary>
    private struct ColdSite
    {
        public double FirstVisit;
        public double LongestGap;
    }
}
