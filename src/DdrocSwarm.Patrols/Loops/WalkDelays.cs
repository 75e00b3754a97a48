using System.Runtime.CompilerServices;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The delays at the sites of one closed walk, as a <see cref="Timetable"/> gives them, but in one pass and without
/// allocating, since a search measures millions of walks. Each measurement replaces the last.
/// </summary>
internal sealed class WalkDelays(WalkGraph graph)
{
    /// <summary>In steps, a larger team is measured as if its offsets did not have to be whole.</summary>
    private const int MostRobotsOnWholeSteps = 8;

    private const int None = -1;

    private static readonly double[] NoOffset = [0];

    private readonly Clock _clock = graph.Map.Clock;
    private readonly RobotConditions _conditions = graph.Map.Conditions;
    private readonly bool _hasMisses = graph.Map.Conditions.HasMisses;
    private readonly int[] _sites = new int[graph.Map.Count];
    private readonly double[] _delays = new double[graph.Map.Count];
    private int _siteCount;

    // Each site's arrivals form a linked list that runs backwards from its last.
    private readonly int[] _lastArrival = [.. Enumerable.Repeat(None, graph.Map.Count)];
    private (double Time, int Previous)[] _arrivals = [];
    private double[] _visitTimes = [];

    /// <summary>The sites that the walk visits.</summary>
    public ReadOnlySpan<int> Sites => _sites.AsSpan(0, _siteCount);

    /// <summary>The delay at one of those sites.</summary>
    public double this[int site] => _delays[site];

    /// <summary>Measures a walk with evenly spaced robots.</summary>
    public void Measure(ReadOnlySpan<int> moves, int robots)
    {
        double lapTime = ListArrivals(moves);
        if (robots == 1 && !_hasMisses)
            MeasureAlone(lapTime);
        else if (_clock == Clock.Steps && moves.Length % robots != 0 && robots <= MostRobotsOnWholeSteps)
            MeasureTogether(lapTime, Lap.EvenOffsets(lapTime, robots, _clock));
        else
            MeasureTogether(lapTime / robots, NoOffset);
        AddJitter(moves, robots, lapTime);
    }

    /// <summary>Measures a walk with a robot at each offset.</summary>
    public void Measure(ReadOnlySpan<int> moves, double[] offsets)
    {
        double lapTime = ListArrivals(moves);
        MeasureTogether(lapTime, offsets);
        AddJitter(moves, offsets.Length, lapTime);
    }

    // Robots that share a loop are taken to be on time.
    private void AddJitter(ReadOnlySpan<int> moves, int robots, double lapTime)
    {
        if (robots > 1 || _conditions.Jitter == 0)
            return;
        double variance = 0;
        foreach (int move in moves)
            variance += graph.Variance[move];
        foreach (int site in Sites)
            _delays[site] += variance / (2 * lapTime);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ListArrivals(ReadOnlySpan<int> moves)
    {
        int[] lastArrival = _lastArrival;
        foreach (int site in Sites)
            lastArrival[site] = None;
        if (_arrivals.Length < moves.Length)
            _arrivals = new (double, int)[2 * moves.Length];

        (double, int)[] arrivals = _arrivals;
        int[] ends = graph.To;
        double[] times = graph.Time;
        int siteCount = 0;
        double now = 0;
        for (int k = 0; k < moves.Length; k++)
        {
            int site = ends[moves[k]];
            now += times[moves[k]];
            if (lastArrival[site] == None)
                _sites[siteCount++] = site;
            arrivals[k] = (now, lastArrival[site]);
            lastArrival[site] = k;
        }
        _siteCount = siteCount;
        return now;
    }

    // One robot's arrivals are in order already.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureAlone(double lapTime)
    {
        (double Time, int Previous)[] arrivals = _arrivals;
        double scale = 1 / (2 * lapTime);
        double halfStep = _clock.HalfStep();
        foreach (int site in Sites)
        {
            (double last, int previous) = arrivals[_lastArrival[site]];
            double later = last;
            double squares = 0;
            for (; previous != None; previous = arrivals[previous].Previous)
            {
                squares += Square(later - arrivals[previous].Time);
                later = arrivals[previous].Time;
            }
            _delays[site] = (squares + Square(later + lapTime - last)) * scale - halfStep;
        }
    }

    // Evenly spaced robots repeat after a share of the lap, so they are measured as one robot with that period.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureTogether(double period, double[] offsets)
    {
        double frequency = 1 / period;
        double halfStep = _clock.HalfStep();
        foreach (int site in Sites)
        {
            int count = 0;
            for (int arrival = _lastArrival[site]; arrival != None; arrival = _arrivals[arrival].Previous)
            {
                if (_visitTimes.Length < count + offsets.Length)
                    Array.Resize(ref _visitTimes, 2 * (count + offsets.Length));
                foreach (double offset in offsets)
                {
                    double time = _arrivals[arrival].Time - offset;
                    _visitTimes[count++] = time - Math.Floor(time * frequency) * period;
                }
            }
            double squares = SumOfSquaredGaps(_visitTimes.AsSpan(0, count), period);
            _delays[site] = Math.Max(squares * frequency / 2 - halfStep, 0);
            if (_hasMisses)
                _delays[site] += DelayFromMisses(_visitTimes.AsSpan(0, count), period, site);
        }
    }

    // The times are turned into their gaps in place.
    private double DelayFromMisses(Span<double> times, double period, int site)
    {
        times.Sort();
        double lastGap = times[0] + period - times[^1];
        for (int k = 0; k + 1 < times.Length; k++)
            times[k] = times[k + 1] - times[k];
        times[^1] = lastGap;
        return VisitGaps.DelayFromMisses(times, 1 - _conditions.DetectionAt(site));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfSquaredGaps(Span<double> times, double period)
    {
        // Most sites are passed once or twice, and two times give the same gaps in either order.
        if (times.Length <= 2)
        {
            double gap = Math.Abs(times[^1] - times[0]);
            return Square(gap) + Square(period - gap);
        }
        times.Sort();
        double squares = Square(times[0] + period - times[^1]);
        for (int k = 1; k < times.Length; k++)
            squares += Square(times[k] - times[k - 1]);
        return squares;
    }

    private static double Square(double value) => value * value;
}
