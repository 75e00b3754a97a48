using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// The fewest nodes that part one end of a graph from the other. By Menger's theorem they are as many as the most
/// paths between the ends that share no node, and a maximum flow finds both.
/// </summary>
internal sealed class VertexSeparator
{
    // The share of the nodes that counts as each end. More would balance the sides better, and leave less choice.
    private const double EndShare = 0.38;

    private const int None = -1;
    private const int Source = -2;

    private readonly AdjacencyGraph _graph;
    private readonly int[] _sources;
    private readonly bool[] _isSink;

    // The node before each on the path through it, if there is one.
    private readonly int[] _before;

    // A search visits the entrance of node v as 2v and its exit as 2v + 1. One path at most may pass between them.
    private readonly int[] _reachedFrom;
    private readonly int[] _root;
    private readonly int[] _queue;

    private VertexSeparator(AdjacencyGraph graph)
    {
        _graph = graph;
        int[] sweep = BreadthFirst([.. Enumerable.Range(0, graph.Size)]);
        Array.Reverse(sweep);
        sweep = BreadthFirst(sweep);
        int endSize = (int)(EndShare * graph.Size);
        _sources = sweep[..endSize];
        _isSink = new bool[graph.Size];
        foreach (int node in sweep.AsSpan(graph.Size - endSize))
            _isSink[node] = true;
        _before = new int[graph.Size];
        Array.Fill(_before, None);
        _reachedFrom = new int[2 * graph.Size];
        _root = new int[2 * graph.Size];
        _queue = new int[2 * graph.Size];
    }

    /// <summary>Two sides with no edge between them and the nodes that part them; null if those are too many.</summary>
    public static (int[] Near, int[] Far, int[] Separator)? Find(
        AdjacencyGraph graph, int maxSize, CancellationToken cancellation)
    {
        VertexSeparator flow = new(graph);
        int paths = 0;
        while (paths <= maxSize)
        {
            cancellation.ThrowIfCancellationRequested();
            int added = flow.AddPaths();
            if (added == 0)
                return flow.Sides();
            paths += added;
        }
        return null;
    }

    // Each component is swept from the first of its nodes in the list. A sweep ends at a rim, where the next can start.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] BreadthFirst(int[] starts)
    {
        int[] order = new int[_graph.Size];
        bool[] isSeen = new bool[_graph.Size];
        int count = 0;
        foreach (int start in starts)
        {
            if (isSeen[start])
                continue;
            isSeen[start] = true;
            order[count++] = start;
            for (int next = count - 1; next < count; next++)
            {
                foreach (int other in _graph.Neighbours(order[next]))
                {
                    if (!isSeen[other])
                        order[count++] = other;
                    isSeen[other] = true;
                }
            }
        }
        return order;
    }

    // Searches from all sources at once. Their trees share nothing, so each that reaches a sink adds a path.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddPaths()
    {
        Array.Fill(_reachedFrom, None);
        bool[] hasArrived = new bool[_graph.Size];
        List<int> arrivals = [];
        int count = 0;
        foreach (int source in _sources)
            count = Reach(2 * source, Source, source, count);
        for (int next = 0; next < count; next++)
        {
            int state = _queue[next];
            int node = state / 2;
            int root = _root[state];
            if (hasArrived[root])
                continue;
            if (IsEntrance(state))
            {
                // At a node that is taken, the search can only push the path through it back.
                int exitOf = _before[node] == None ? node : _before[node];
                if (exitOf != Source)
                    count = Reach(2 * exitOf + 1, state, root, count);
            }
            else if (_isSink[node])
            {
                hasArrived[root] = true;
                arrivals.Add(state);
            }
            else
            {
                foreach (int other in _graph.Neighbours(node))
                    count = Reach(2 * other, state, root, count);
                if (_before[node] != None)
                    count = Reach(2 * node, state, root, count);
            }
        }
        arrivals.ForEach(Augment);
        return arrivals.Count;
    }

    private static bool IsEntrance(int state) => state % 2 == 0;

    // Returns the new length of the queue.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reach(int state, int from, int root, int count)
    {
        if (_reachedFrom[state] != None)
            return count;
        _reachedFrom[state] = from;
        _root[state] = root;
        _queue[count] = state;
        return count + 1;
    }

    private void Augment(int arrival)
    {
        for (int state = arrival; state != Source; state = _reachedFrom[state])
        {
            if (!IsEntrance(state))
                continue;
            int from = _reachedFrom[state];
            bool isUndone = from == state + 1;
            _before[state / 2] = from == Source ? Source : isUndone ? None : from / 2;
        }
    }

    // The last search got through the near side, and into the separator but not out of it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Near, int[] Far, int[] Separator) Sides()
    {
        List<int> near = [], far = [], separator = [];
        for (int node = 0; node < _graph.Size; node++)
        {
            if (_reachedFrom[2 * node + 1] != None)
                near.Add(node);
            else if (_reachedFrom[2 * node] != None)
                separator.Add(node);
            else
                far.Add(node);
        }
        return ([.. near], [.. far], [.. separator]);
    }
}
