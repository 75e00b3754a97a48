using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Cuts a large map into connected zones of about equal load with short borders, by multilevel partitioning. Sites are
/// merged into ever larger clusters until each is a zone. The levels are then undone, and on each the borders are
/// moved cluster by cluster. The work grows about linearly with the map.
/// </summary>
internal sealed class MultilevelCut
{
    /// <summary>What a zone's usual border costs, where a zone's load over the mean costs its square.</summary>
    private const double BorderCost = 0.1;

    private const int MostSweeps = 30;

    /// <summary>A cluster moves only if a search of so many others shows that its zone holds together.</summary>
    private const int MostSearched = 300;

    private readonly ClusterGraph _graph;
    private readonly int[] _owners;
    private readonly double[] _zoneLoads;
    private readonly double _meanLoad;
    private readonly double _costPerStrength;
    private readonly HashSet<int> _reached = [];
    private readonly Queue<int> _open = [];

    private MultilevelCut(ClusterGraph graph, int[] owners, int zones)
    {
        _graph = graph;
        _owners = owners;
        _zoneLoads = new double[zones];
        double borders = 0;
        for (int cluster = 0; cluster < graph.Count; cluster++)
        {
            _zoneLoads[owners[cluster]] += graph.Loads[cluster];
            foreach ((int other, double strength) in graph.EdgesOf(cluster))
                borders += owners[other] == owners[cluster] ? 0 : strength;
        }
        _meanLoad = _zoneLoads.Average();
        _costPerStrength = BorderCost * zones / borders;
    }

    /// <summary>Two or more zones of a connected map, each with its sites in rising order. Loads are above 0.</summary>
    public static int[][] Of(
        SiteMap twoWay, double[] loads, int zones, RandomStream random, CancellationToken cancellation)
    {
        Stack<(ClusterGraph Graph, int[] Parents)> levels = [];
        ClusterGraph graph = ClusterGraph.OfSites(twoWay, loads);
        while (graph.Count > zones)
        {
            cancellation.ThrowIfCancellationRequested();
            (ClusterGraph coarser, int[] parents) = graph.Coarsened(zones, ref random);
            levels.Push((graph, parents));
            graph = coarser;
        }

        int[] owners = [.. Enumerable.Range(0, zones)];
        foreach ((ClusterGraph finer, int[] parents) in levels)
        {
            int[] ownersAbove = owners;
            owners = Array.ConvertAll(parents, parent => ownersAbove[parent]);
            new MultilevelCut(finer, owners, zones).MoveBorders(cancellation);
        }
        return [.. Enumerable.Range(0, owners.Length).GroupBy(site => owners[site]).Select(zone => zone.ToArray())];
    }

    private void MoveBorders(CancellationToken cancellation)
    {
        bool moved = true;
        for (int sweep = 0; sweep < MostSweeps && moved; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            moved = false;
            for (int cluster = 0; cluster < _graph.Count; cluster++)
                moved |= TryMove(cluster);
        }
    }

    private bool TryMove(int cluster)
    {
        int home = _owners[cluster];
        (double Gain, int Zone) best = (0, home);
        foreach ((int other, _) in _graph.EdgesOf(cluster))
        {
            if (_owners[other] != home && Gain(cluster, _owners[other]) is double gain && gain > best.Gain)
                best = (gain, _owners[other]);
        }
        if (best.Zone == home || !ZoneHoldsWithout(cluster))
            return false;
        _owners[cluster] = best.Zone;
        _zoneLoads[home] -= _graph.Loads[cluster];
        _zoneLoads[best.Zone] += _graph.Loads[cluster];
        return true;
    }

    private double Gain(int cluster, int zone)
    {
        int home = _owners[cluster];
        double shorterBorder = 0;
        foreach ((int other, double strength) in _graph.EdgesOf(cluster))
        {
            if (_owners[other] == zone)
                shorterBorder += strength;
            else if (_owners[other] == home)
                shorterBorder -= strength;
        }
        double load = _graph.Loads[cluster] / _meanLoad;
        double lead = (_zoneLoads[home] - _zoneLoads[zone]) / _meanLoad;
        // Two zones share each border.
        return 2 * load * (lead - load) + 2 * shorterBorder * _costPerStrength;
    }

    // Whether the cluster has neighbours in its zone, and they still reach each other there.
    private bool ZoneHoldsWithout(int cluster)
    {
        int home = _owners[cluster];
        List<int> unreached = [];
        foreach ((int other, _) in _graph.EdgesOf(cluster))
        {
            if (_owners[other] == home)
                unreached.Add(other);
        }
        if (unreached.Count == 0)
            return false;

        _reached.Clear();
        _open.Clear();
        _reached.Add(cluster);
        Reach(unreached[0]);
        while (unreached.Count > 0 && _reached.Count < MostSearched && _open.TryDequeue(out int next))
        {
            foreach ((int other, _) in _graph.EdgesOf(next))
                Reach(other);
        }
        return unreached.Count == 0;

        void Reach(int other)
        {
            if (_owners[other] != home || !_reached.Add(other))
                return;
            _open.Enqueue(other);
            unreached.Remove(other);
        }
    }
}
