using System.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// The earth mover's distance: the least mean distance that turns one distribution into another. Weight that both have
/// starts in place, and the rest is sent along successive shortest paths, found by Dijkstra's method with potentials.
/// </summary>
internal sealed class EarthMover
{
    // Weight that is left over only by rounding is not sent.
    private const double NegligibleWeight = 1e-17;

    private readonly double[][] _distances;
    private readonly double[] _supply;
    private readonly double[] _demand;

    // For each sink, what each source sends it.
    private readonly Dictionary<int, double>[] _received;

    // A pair's reduced distance, distance + source potential − sink potential, is never negative, and is 0 where used.
    private readonly double[] _sourcePotentials;
    private readonly double[] _sinkPotentials;

    // The search under way: how far each settled sink is, each sink's source, and the sink that led to each source.
    private readonly double[] _sinkDistances;
    private readonly int[] _cameFrom;
    private readonly Dictionary<int, (int Sink, double Distance)> _reached = [];

    // The two scans over all sinks take nearly all the time, so each has the distances in a form that needs no branch.
    // Where a sink is settled the first has +∞, so that it is not the nearest, and the second −∞, which nothing beats.
    private readonly double[] _openDistances;
    private readonly double[] _toBeat;

    private EarthMover(IReadOnlyList<double> from, IReadOnlyList<double> to, double[][] distances)
    {
        int count = from.Count;
        _distances = distances;
        _supply = new double[count];
        _demand = new double[count];
        _received = new Dictionary<int, double>[count];
        for (int i = 0; i < count; i++)
        {
            double common = Math.Min(from[i], to[i]);
            _supply[i] = from[i] - common;
            _demand[i] = to[i] - common;
            _received[i] = common > 0 ? new() { [i] = common } : [];
        }
        _sourcePotentials = new double[count];
        _sinkPotentials = new double[count];
        _sinkDistances = new double[count];
        _cameFrom = new int[count];
        _openDistances = new double[count];
        _toBeat = new double[count];
    }

    private static int Lanes => Vector<double>.Count;

    public static double Distance(IReadOnlyList<double> from, IReadOnlyList<double> to, double[][] distances)
    {
        EarthMover mover = new(from, to, distances);
        for (int source = 0; source < from.Count; source++)
        {
            while (mover._supply[source] > NegligibleWeight && mover.NearestDemand(source) is { } sink)
                mover.Send(source, sink);
        }
        return mover._received.Index().Sum(sink => sink.Item.Sum(sent => sent.Value * distances[sent.Key][sink.Index]));
    }

    // Searches forward over any pair and backward over those in use, and updates the potentials.
    private int? NearestDemand(int start)
    {
        Array.Fill(_openDistances, double.PositiveInfinity);
        Array.Fill(_toBeat, double.PositiveInfinity);
        _reached.Clear();
        Reach(start, -1, 0);
        for (int sink = NearestOpenSink(); sink >= 0; sink = NearestOpenSink())
        {
            _sinkDistances[sink] = _openDistances[sink];
            if (_demand[sink] > NegligibleWeight)
            {
                UpdatePotentials(_sinkDistances[sink]);
                return sink;
            }
            _openDistances[sink] = double.PositiveInfinity;
            _toBeat[sink] = double.NegativeInfinity;
            foreach (int source in _received[sink].Keys)
                Reach(source, sink, _sinkDistances[sink]);
        }
        return null;
    }

    private void Reach(int source, int bySink, double distance)
    {
        if (!_reached.TryAdd(source, (bySink, distance)))
            return;
        double[] row = _distances[source];
        double offset = distance + _sourcePotentials[source];
        Vector<double> offsets = new(offset);
        int sink = 0;
        for (; sink + Lanes <= row.Length; sink += Lanes)
        {
            Vector<double> candidates = offsets + At(row, sink) - At(_sinkPotentials, sink);
            if (Vector.LessThanAny(candidates, At(_toBeat, sink)))
                Relax(source, offset, sink, sink + Lanes);
        }
        Relax(source, offset, sink, row.Length);
    }

    private void Relax(int source, double offset, int firstSink, int endSink)
    {
        double[] row = _distances[source];
        for (int sink = firstSink; sink < endSink; sink++)
        {
            double candidate = offset + row[sink] - _sinkPotentials[sink];
            if (candidate < _toBeat[sink])
            {
                _toBeat[sink] = candidate;
                _openDistances[sink] = candidate;
                _cameFrom[sink] = source;
            }
        }
    }

    // Maps have many ties. A sink with demand wins one, as it ends the search.
    private int NearestOpenSink()
    {
        double[] open = _openDistances;
        int nearest = -1;
        double least = double.MaxValue;
        for (int first = 0; first < open.Length; first += Lanes)
        {
            int end = Math.Min(first + Lanes, open.Length);
            if (end - first == Lanes && Vector.GreaterThanAll(At(open, first), new Vector<double>(least)))
                continue;
            for (int sink = first; sink < end; sink++)
            {
                if (open[sink] < least || (open[sink] == least && _demand[sink] > NegligibleWeight))
                {
                    nearest = sink;
                    least = open[sink];
                }
            }
        }
        return nearest;
    }

    private static Vector<double> At(double[] values, int first) => new(values, first);

    private void UpdatePotentials(double endDistance)
    {
        foreach ((int source, (_, double distance)) in _reached)
            _sourcePotentials[source] += distance - endDistance;
        for (int sink = 0; sink < _toBeat.Length; sink++)
        {
            if (double.IsNegativeInfinity(_toBeat[sink]))
                _sinkPotentials[sink] += _sinkDistances[sink] - endDistance;
        }
    }

    // Each source on the path sends to its next sink what it no longer sends to the one before.
    private void Send(int start, int end)
    {
        List<(int Source, int From, int To)> path = [];
        for (int sink = end; sink >= 0; sink = path[^1].From)
            path.Add((_cameFrom[sink], _reached[_cameFrom[sink]].Sink, sink));

        double weight = Math.Min(_supply[start], _demand[end]);
        foreach ((int source, int from, _) in path.SkipLast(1))
            weight = Math.Min(weight, _received[from][source]);

        _supply[start] -= weight;
        _demand[end] -= weight;
        foreach ((int source, int from, int to) in path)
        {
            _received[to][source] = _received[to].GetValueOrDefault(source) + weight;
            if (from < 0)
                continue;
            _received[from][source] -= weight;
            if (_received[from][source] <= 0)
                _received[from].Remove(source);
        }
    }
}
