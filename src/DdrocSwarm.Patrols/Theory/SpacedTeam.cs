using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Robots that keep fixed offsets on loops. Each site's visits repeat with known gaps, so everything is exact.
/// Under jitter no team keeps them, and the figures are those of robots that are on time.
/// </summary>
internal sealed class SpacedTeam : ITeamModel
{
    /// <summary>In seconds the grid begins at this share of the shortest time between a site's visits.</summary>
    private const double FirstEdgeShare = 1.0 / 64;

    /// <summary>About the nanoseconds that one visit adds to a site's row, which has a few hundred edges.</summary>
    private const double TimePerVisit = 300;

    /// <summary>With misses a site's row has no end of its own, so a chance below this counts as 0.</summary>
    private const double NegligibleTail = 1e-12;

    private readonly IReadOnlyList<Patrol> _loops;
    private readonly RobotConditions _conditions;
    private readonly Clock _clock;
    private readonly Lap[] _laps;
    private readonly Lazy<Timetable> _timetable;

    public SpacedTeam(IReadOnlyList<Patrol> loops, int sites, Clock clock, RobotConditions conditions)
    {
        _conditions = conditions;
        _loops = loops;
        _clock = clock;
        _laps = [.. loops.Select(loop => new Lap(loop))];
        _timetable = new(() => new Timetable(loops, clock, conditions));
        Robots = new int[sites];
        VisitRates = new double[sites];
        Quickest = Vectors.Of(sites, _ => double.PositiveInfinity);
        foreach ((Patrol loop, Lap lap) in loops.Zip(_laps))
        {
            Timetable alone = new(loop, robots: 1, clock, conditions);
            foreach ((int site, int passes) in loop.States.CountBy(site => site))
            {
                Robots[site] += loop.Robots;
                VisitRates[site] += (double)loop.Robots * passes / lap.Time;
                Quickest[site] = Math.Min(Quickest[site], alone.Delay(site));
            }
        }
    }

    public int[] Robots { get; }

    public double[] VisitRates { get; }

    public double[] Quickest { get; }

    public double DistributionCost => TimePerVisit * _loops.Sum(loop => (double)loop.Robots * loop.States.Length);

    public (double[] Delays, double Error) Delays(double exactWork, ComputeThreadPool pool) =>
        (Vectors.Of(Robots.Length, _timetable.Value.Delay), 0);

    public DelayDistribution Distribution(int[] sites, double exactWork, ComputeThreadPool pool)
    {
        double firstEdge = _clock == Clock.Steps ? 1 : FirstEdgeShare / VisitRates.Max();
        int firstBin = Math.Max(1, DelayGrid.BinOf(firstEdge));
        double[][] atLeast = [.. sites.Select(site => Robots[site] == 0 ? [] : SurvivalAt(site, firstBin))];
        return new DelayDistribution(_clock, firstBin, atLeast, null, [.. sites.Select(_timetable.Value.Delay)]);
    }

    // The whole team is at one random point of its lap, and each robot its offset further on.
    public MoveUnderWay SteadyStart(int patrol, int robot, double teamDraw, ref RandomStream random)
    {
        Lap lap = _laps[patrol];
        double offset = _loops[patrol].Offsets[robot];
        if (_clock == Clock.Steps)
        {
            int places = lap.States.Length;
            int placeReached = (int)((Math.Floor(teamDraw * places) + offset) % places);
            return new MoveUnderWay(lap.States[(placeReached + places - 1) % places], Remaining: 0);
        }
        double along = (teamDraw * lap.Time + offset) % lap.Time;
        int place = lap.PlaceBefore(along);
        return new MoveUnderWay(lap.States[place], lap.Arrivals[place + 1] - along);
    }

    // Nothing is drawn, so robots stay in step even if each was given a seed of its own.
    public FirstStop[] FirstStops(int patrol, int? site, RandomStream[] streams) =>
        [.. _loops[patrol].Offsets.Select(offset => FirstStopFrom(patrol, offset, site))];

    private FirstStop FirstStopFrom(int patrol, double offset, int? site)
    {
        Lap lap = _laps[patrol];
        double along = offset % lap.Time;
        for (int passed = lap.PlaceBefore(along); ; passed++)
        {
            (int laps, int place) = Math.DivRem(passed, lap.States.Length);
            int state = lap.States[place];
            double due = laps * lap.Time + lap.Arrivals[place] - along;
            bool isAhead = due >= -Timetable.LapTolerance * lap.Time;
            if (isAhead && (site is null || _loops[patrol].States[state] == site))
                return new FirstStop(state, Math.Max(due, 0));
        }
    }

    private double[] SurvivalAt(int site, int firstBin)
    {
        double[] gaps = _timetable.Value.GapLengths(site);
        double miss = 1 - _conditions.DetectionAt(site);
        List<double> atLeast = [];
        for (int bin = firstBin; bin < DelayGrid.Bins && atLeast is not [.., 0]; bin++)
        {
            double chance = VisitGaps.Survival(gaps, miss, DelayGrid.Edge(bin, _clock));
            atLeast.Add(miss > 0 && chance < NegligibleTail ? 0 : chance);
        }
        return [.. atLeast];
    }
}
