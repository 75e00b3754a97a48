using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Improves on even offsets, which are best only where every site is passed once. It is a pattern search: one robot
/// at a time is moved along its loop, by a step that halves whenever no robot gains by it.
/// </summary>
internal sealed class OffsetSearch
{
    // The steps run from half the even spacing down to this share of it.
    private const double LeastStep = 1.0 / 512;

    /// <summary>The most visits and sites to measure in all: a few tenths of a second.</summary>
    private const double MostWork = 1e7;

    /// <summary>Even offsets are easier to keep, so each change must gain this share.</summary>
    private const double LeastGain = 1e-6;

    private readonly WalkGraph _graph;
    private readonly Ball _ball;
    private readonly ClosedWalk[] _walks;
    private readonly WalkDelays _measured;
    private readonly double[] _lapTimes;
    private readonly double[][] _offsets;
    private double[] _delays;
    private double _worstCase;
    private double _work;

    private OffsetSearch(WalkGraph graph, Ball ball, ClosedWalk[] walks)
    {
        _graph = graph;
        _ball = ball;
        _walks = walks;
        _measured = new WalkDelays(graph);
        _lapTimes = [.. walks.Select(walk => walk.Moves.Sum(move => graph.Time[move]))];
        _offsets = [.. walks.Zip(_lapTimes, (walk, lapTime) => Lap.EvenOffsets(lapTime, walk.Robots, graph.Map.Clock))];
        _delays = new double[graph.Map.Count];
    }

    /// <summary>Each walk as a patrol with the best offsets found, in rising order.</summary>
    public static Patrol[] Run(WalkGraph graph, Ball ball, ClosedWalk[] walks, CancellationToken cancellation)
    {
        OffsetSearch search = new(graph, ball, walks);
        // Where one step for every robot cannot be afforded, the robots are so many that their offsets matter little.
        double workPerSweep = walks.Sum(walk => (walk.Robots - 1) * search.WorkOf(walk));
        if (workPerSweep is > 0 and < MostWork)
            search.Improve(cancellation);
        return [.. walks.Zip(search._offsets, (walk, offsets) => walk.ToPatrol().WithOffsets([.. offsets.Order()]))];
    }

    private void Improve(CancellationToken cancellation)
    {
        for (int walk = 0; walk < _walks.Length; walk++)
            MeasureInto(_delays, walk, _offsets[walk]);
        _worstCase = _ball.WorstCase(_delays);

        double step = 0.5;
        while (step >= LeastStep && _work < MostWork)
        {
            cancellation.ThrowIfCancellationRequested();
            bool gained = false;
            for (int walk = 0; walk < _walks.Length; walk++)
            {
                // Only the differences matter, so the first robot stays at 0.
                for (int robot = 1; robot < _walks[walk].Robots; robot++)
                    gained |= TryShift(walk, robot, step) || TryShift(walk, robot, -step);
            }
            if (!gained)
                step /= 2;
        }
    }

    private bool TryShift(int walk, int robot, double step)
    {
        double shift = step * _lapTimes[walk] / _walks[walk].Robots;
        if (_graph.Map.Clock == Clock.Steps)
            shift = Math.Round(shift, MidpointRounding.AwayFromZero);
        if (shift == 0)
            return false;

        double[] offsets = [.. _offsets[walk]];
        offsets[robot] = (offsets[robot] + shift + _lapTimes[walk]) % _lapTimes[walk];
        double[] delays = [.. _delays];
        MeasureInto(delays, walk, offsets);
        double worstCase = _ball.WorstCase(delays);
        if (worstCase >= _worstCase * (1 - LeastGain))
            return false;
        _offsets[walk] = offsets;
        _delays = delays;
        _worstCase = worstCase;
        return true;
    }

    private void MeasureInto(double[] delays, int walk, double[] offsets)
    {
        _work += WorkOf(_walks[walk]);
        _measured.Measure(_walks[walk].Moves, offsets);
        foreach (int site in _measured.Sites)
            delays[site] = _measured[site];
    }

    private double WorkOf(ClosedWalk walk) => (double)walk.Length * walk.Robots + _graph.Map.Count;
}
