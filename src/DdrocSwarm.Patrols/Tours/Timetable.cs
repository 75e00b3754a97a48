namespace DdrocSwarm.Patrols;

/// <summary>
/// When each site is visited by robots that keep their offsets on loops. Loops that share a site must take equally
/// long, or their visits would never repeat.
/// </summary>
internal sealed class Timetable
{
    /// <summary>Times that differ by less than this share of a lap differ only by rounding.</summary>
    public const double LapTolerance = 1e-9;

    private readonly Dictionary<int, List<Pass>> _passes = [];
    private readonly Clock _clock;
    private readonly RobotConditions _conditions;

    /// <summary>The timetable of loops with offsets. A loop without any has one robot.</summary>
    public Timetable(IReadOnlyList<Patrol> loops, Clock clock, RobotConditions? conditions = null)
    {
        _clock = clock;
        _conditions = conditions ?? RobotConditions.Ideal;
        foreach (Patrol loop in loops)
        {
            Lap lap = new(loop);
            double[] offsets = loop.Offsets.IsEmpty ? [0] : [.. loop.Offsets];
            double fromJitter = offsets.Length == 1 ? LapVariance(loop) / (2 * lap.Time) : 0;
            Spacing spacing = new(lap.Time, offsets, AreEven(offsets, lap.Time), fromJitter);
            foreach ((int place, int state) in lap.States.Index())
            {
                int site = loop.States[state];
                _passes.TryAdd(site, []);
                _passes[site].Add(new Pass(lap.Arrivals[place], state, spacing));
            }
        }
    }

    /// <summary>The timetable of robots spaced evenly on one loop.</summary>
    public Timetable(Patrol loop, int robots, Clock clock, RobotConditions? conditions = null)
        : this([loop.EvenlySpaced(robots, clock)], clock, conditions)
    {
    }

    /// <summary>Whether the patrol is a loop.</summary>
    public static bool Fits(Patrol patrol) => patrol.Moves.Length == patrol.States.Length;

    /// <summary>Whether several robots share a loop without any offsets to keep.</summary>
    public static bool IsSharedLoop(Patrol patrol) =>
        patrol is { Robots: > 1, States.Length: > 1, Offsets.IsEmpty: true } && Fits(patrol);

    /// <summary>The state nearest to each robot's even place on a loop, with the first robot at a given one.</summary>
    public static int[] EvenStarts(Patrol loop, int firstState)
    {
        Lap lap = new(loop, firstState);
        int[] starts = new int[loop.Robots];
        int place = 0;
        for (int robot = 0; robot < starts.Length; robot++)
        {
            double target = lap.Time * robot / starts.Length;
            while (place < lap.States.Length && (lap.Arrivals[place] + lap.Arrivals[place + 1]) / 2 < target)
                place++;
            starts[robot] = lap.States[place % lap.States.Length];
        }
        return starts;
    }

    public bool Visits(int site) => _passes.ContainsKey(site);

    /// <summary>
    /// The mean delay, Σ gap² / (2 Σ gap): an incident falls in a gap in proportion to its length, and waits half of
    /// it. Misses add to it, and so does the jitter of a robot that is alone on its loop. Robots that share one are
    /// taken to be on time. It is infinite at a site that is never visited.
    /// </summary>
    public double Delay(int site)
    {
        if (!Visits(site))
            return double.PositiveInfinity;
        double[] gaps = GapLengths(site);
        double untilFirstVisit = gaps.Sum(gap => gap * gap) / (2 * gaps.Sum()) - _clock.HalfStep();
        double fromMisses = VisitGaps.DelayFromMisses(gaps, 1 - _conditions.DetectionAt(site));
        return untilFirstVisit + fromMisses + _passes[site][0].Spacing.DelayFromJitter;
    }

    /// <summary>The longest time that a site goes unvisited, and the state whose visit begins it.</summary>
    public (double Gap, int State) LongestGap(int site) =>
        Visits(site) ? Gaps(site).MaxBy(visit => visit.Gap) : (double.PositiveInfinity, 0);

    public double[] GapLengths(int site) => [.. Gaps(site).Select(visit => visit.Gap)];

    /// <summary>The gaps between a site's visits until they repeat, each with the state that begins it.</summary>
    public (double Gap, int State)[] Gaps(int site)
    {
        List<Pass> passes = _passes[site];
        Spacing spacing = passes[0].Spacing;
        // Evenly spaced robots take each other's places after a share of the lap, so one of them tells the whole story.
        bool oneStandsForAll = spacing.IsEven && passes[^1].Spacing == spacing;
        double period = oneStandsForAll ? spacing.LapTime / spacing.Offsets.Length : spacing.LapTime;

        List<(double Time, int State)> visits = [];
        foreach (Pass pass in passes)
        {
            foreach (double offset in pass.Spacing.Offsets.AsSpan(oneStandsForAll ? ..1 : ..))
            {
                double time = (pass.Time - offset) % period;
                visits.Add((time < 0 ? time + period : time, pass.State));
            }
        }
        visits.Sort();

        (double Gap, int State)[] gaps = new (double, int)[visits.Count];
        for (int k = 0; k < gaps.Length; k++)
        {
            double next = k + 1 < gaps.Length ? visits[k + 1].Time : visits[0].Time + period;
            gaps[k] = (next - visits[k].Time, visits[k].State);
        }
        return gaps;
    }

    private static bool AreEven(double[] offsets, double lapTime)
    {
        double spacing = lapTime / offsets.Length;
        return offsets.Index().All(robot =>
            Math.Abs(robot.Item - offsets[0] - robot.Index * spacing) <= LapTolerance * spacing);
    }

    private double LapVariance(Patrol loop) =>
        loop.Moves.Sum(move => _conditions.Variance(loop.States[move.From], loop.States[move.To], move.Time));

    /// <summary>The robots of one loop.</summary>
    private sealed record Spacing(double LapTime, double[] Offsets, bool IsEven, double DelayFromJitter);

    /// <summary>One place of a loop at a site.</summary>
    private readonly record struct Pass(double Time, int State, Spacing Spacing);
}
