namespace DdrocSwarm.Numerics;

/// <summary>
/// A fill-reducing elimination order for large graphs: two sides first, each ordered in the same way, and last the few
/// nodes that part them. The sides can then be eliminated at the same time. A part that is small, or has no small
/// separator, is left to <see cref="MinimumDegree"/>.
/// </summary>
internal static class NestedDissection
{
    // Minimum degree does as well on a graph of this size, or on this share of a larger one.
    private const int MaxUncutSize = 1000;
    private const int MaxUncutShare = 48;

    // A planar graph has a separator within this multiple of the root of its size.
    private const double MaxSeparatorFactor = 3;

    /// <summary>
    /// The node to eliminate at each step. <paramref name="checkWork"/> hears, on any thread, of lower bounds on the
    /// multiplications in a factorisation, and may throw.
    /// </summary>
    public static int[] Order(AdjacencyGraph graph, ComputeThreadPool pool, Action<double>? checkWork = null)
    {
        int[] order = [.. Enumerable.Range(0, graph.Size)];
        checkWork += _ => pool.Cancellation.ThrowIfCancellationRequested();
        if (graph.Size <= MaxUncutSize)
            return ByMinimumDegree(graph, order, checkWork);

        int denseDegree = MinimumDegree.DenseDegree(graph.Size);
        int[] sparse = Array.FindAll(order, node => graph.Neighbours(node).Length <= denseDegree);
        Array.FindAll(order, node => graph.Neighbours(node).Length > denseDegree).CopyTo(order, sparse.Length);
        int uncutSize = Math.Max(MaxUncutSize, graph.Size / MaxUncutShare);
        List<Part> uncut = [];
        Part[] parts = [new Part(graph.Among(sparse), sparse, 0)];
        while (parts.Length > 0)
        {
            Part[] level = parts;
            Part[][] sides = pool.Map(level.Length, k => level[k].Nodes.Length > uncutSize ? Cut(level[k]) : []);
            uncut.AddRange(level.Where((_, k) => sides[k].Length == 0));
            parts = [.. sides.SelectMany(pair => pair)];
        }
        pool.Run(uncut.Count, k => ByMinimumDegree(graph, uncut[k].Nodes, checkWork).CopyTo(order, uncut[k].FirstStep));
        return order;

        // Gives the separator the last of the part's steps, and returns the sides, or nothing if there is no good cut.
        Part[] Cut(Part part)
        {
            int maxSize = (int)(MaxSeparatorFactor * Math.Sqrt(part.Nodes.Length));
            if (VertexSeparator.Find(part.Graph, maxSize, pool.Cancellation) is not var (near, far, separator))
                return [];
            part.InWhole(separator).CopyTo(order, part.FirstStep + near.Length + far.Length);
            return [part.Side(near, part.FirstStep), part.Side(far, part.FirstStep + near.Length)];
        }
    }

    // The nodes around a part are eliminated later, but count in the degrees of its own.
    private static int[] ByMinimumDegree(AdjacencyGraph graph, int[] part, Action<double>? checkWork)
    {
        Dictionary<int, int> numbers = new(2 * part.Length);
        List<List<int>> lists = [];
        foreach (int node in part)
            NumberOf(node);
        for (int own = 0; own < part.Length; own++)
        {
            foreach (int neighbour in graph.Neighbours(part[own]))
            {
                int other = NumberOf(neighbour);
                lists[own].Add(other);
                if (other >= part.Length)
                    lists[other].Add(own);
            }
        }
        return Array.ConvertAll(MinimumDegree.OrderFirst(part.Length, [.. lists], checkWork), own => part[own]);

        int NumberOf(int node)
        {
            if (numbers.TryAdd(node, lists.Count))
                lists.Add([]);
            return numbers[node];
        }
    }

    /// <summary>Some nodes of the whole graph, the graph among them, and the first step that they get.</summary>
    private sealed record Part(AdjacencyGraph Graph, int[] Nodes, int FirstStep)
    {
        public int[] InWhole(int[] own) => Array.ConvertAll(own, node => Nodes[node]);

        public Part Side(int[] own, int firstStep) => new(Graph.Among(own), InWhole(own), firstStep);
    }
}
