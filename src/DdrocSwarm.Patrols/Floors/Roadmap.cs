namespace DdrocSwarm.Patrols;

/// <summary>Cells joined by straight two-way edges. The first nodes are guards, and the rest waypoints.</summary>
internal sealed class Roadmap
{
    private readonly OccupancyGrid _grid;
    private readonly List<int> _cells = [];
    private readonly List<Edge> _edges = [];
    private readonly List<List<int>> _edgesAt = [];
    private readonly Dictionary<int, int> _nodeAt = [];
    private readonly HashSet<(int, int)> _joined = [];

    public Roadmap(OccupancyGrid grid, IEnumerable<int> guards)
    {
        _grid = grid;
        foreach (int guard in guards)
            NodeAt(guard);
        GuardCount = _cells.Count;
    }

    public OccupancyGrid Grid => _grid;

    public int GuardCount { get; }

    /// <summary>The cell of each node.</summary>
    public IReadOnlyList<int> Cells => _cells;

    public IReadOnlyList<Edge> Edges => _edges;

    /// <summary>The indices of the edges that meet at a node.</summary>
    public List<int> EdgesAt(int node) => _edgesAt[node];

    /// <summary>Joins two cells unless they are one or are joined. A cell that is no node becomes a waypoint.</summary>
    public void Join(int fromCell, int toCell)
    {
        if (fromCell == toCell || !_joined.Add((Math.Min(fromCell, toCell), Math.Max(fromCell, toCell))))
            return;
        Edge edge = new(NodeAt(fromCell), NodeAt(toCell), _grid.Distance(fromCell, toCell));
        _edgesAt[edge.From].Add(_edges.Count);
        _edgesAt[edge.To].Add(_edges.Count);
        _edges.Add(edge);
    }

    /// <summary>The same guards with only the given edges, and the waypoints that those need.</summary>
    public Roadmap With(IEnumerable<Edge> edges)
    {
        Roadmap part = new(_grid, _cells.Take(GuardCount));
        foreach (Edge edge in edges)
            part.Join(_cells[edge.From], _cells[edge.To]);
        return part;
    }

    private int NodeAt(int cell)
    {
        if (_nodeAt.TryAdd(cell, _cells.Count))
        {
            _cells.Add(cell);
            _edgesAt.Add([]);
        }
        return _nodeAt[cell];
    }

    /// <summary>A straight line between two nodes, with its length in cells.</summary>
    internal readonly record struct Edge(int From, int To, double Length)
    {
        public int Other(int node) => node == From ? To : From;
    }
}
