namespace DdrocSwarm.Patrols;

/// <summary>Shortest paths on a roadmap. A search takes time only for the nodes that it reaches.</summary>
internal sealed class RoadmapSearch(Roadmap roadmap)
{
    private readonly double[] _distances = [.. roadmap.Cells.Select(_ => double.PositiveInfinity)];
    private readonly int[] _arrivalEdges = new int[roadmap.Cells.Count];
    private readonly List<int> _reached = [];
    private readonly PriorityQueue<(int Node, double Distance), double> _open = new();

    /// <summary>For each edge, whether searches leave it out.</summary>
    public bool[] Closed { get; } = new bool[roadmap.Edges.Count];

    /// <summary>The other guards in order of their distance, by Dijkstra's method.</summary>
    public IEnumerable<(int Guard, double Distance)> GuardsByDistance(int start)
    {
        Begin(start);
        while (TrySettle(out int node))
        {
            if (node != start && node < roadmap.GuardCount)
                yield return (node, _distances[node]);
            Expand(node, goal: null, double.PositiveInfinity);
        }
    }

    /// <summary>The edges of the shortest path, by A*; null if there is none within the limit.</summary>
    public List<int>? Path(int start, int goal, double limit)
    {
        Begin(start);
        while (TrySettle(out int node))
        {
            if (node == goal)
                return EdgesBack(goal, start);
            Expand(node, goal, limit);
        }
        return null;
    }

    private void Begin(int start)
    {
        foreach (int node in _reached)
            _distances[node] = double.PositiveInfinity;
        _reached.Clear();
        _open.Clear();
        _distances[start] = 0;
        _reached.Add(start);
        _open.Enqueue((start, 0), 0);
    }

    private bool TrySettle(out int node)
    {
        while (_open.TryDequeue(out (int Node, double Distance) entry, out _))
        {
            node = entry.Node;
            if (entry.Distance <= _distances[node])
                return true;
        }
        node = 0;
        return false;
    }

    private void Expand(int node, int? goal, double limit)
    {
        foreach (int index in roadmap.EdgesAt(node))
        {
            if (Closed[index])
                continue;
            Roadmap.Edge edge = roadmap.Edges[index];
            int next = edge.Other(node);
            double distance = _distances[node] + edge.Length;
            if (distance >= _distances[next])
                continue;
            double remaining = goal is int end ? roadmap.Grid.Distance(roadmap.Cells[next], roadmap.Cells[end]) : 0;
            if (distance + remaining > limit)
                continue;
            _distances[next] = distance;
            _arrivalEdges[next] = index;
            _reached.Add(next);
            _open.Enqueue((next, distance), distance + remaining);
        }
    }

    private List<int> EdgesBack(int goal, int start)
    {
        List<int> edges = [];
        for (int node = goal; node != start; node = roadmap.Edges[edges[^1]].Other(node))
            edges.Add(_arrivalEdges[node]);
        return edges;
    }
}
