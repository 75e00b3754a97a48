namespace DdrocSwarm.Numerics;

/// <summary>
/// Where a sparse matrix and its factors have entries. The pattern is symmetric; the values need not be.
/// Values live in one array: the diagonal in elimination order, then for each entry p below it that entry and its
/// mirror image.
/// </summary>
internal sealed class SparsePattern
{
    private const double LeastLargeWork = 1e6;

    private readonly Lazy<(int[] Starts, int[] Places)> _updates;

    /// <summary>
    /// Orders the entries. <paramref name="checkWork"/> hears of lower bounds on <see cref="Work"/> as they are
    /// found, and may throw before memory runs out.
    /// </summary>
    public SparsePattern(int size, IEnumerable<(int Row, int Column)> entries, Action<double>? checkWork = null)
    {
        List<int>[] graph = AdjacencyLists(size, entries);
        Size = size;
        Order = MinimumDegree.Order(graph, checkWork);
        Rank = Permutations.Inverse(Order);
        (Start, Rows) = FactorSymbolically(graph);
        for (int j = 0; j < size; j++)
            Work += 1 + Math.Pow(Start[j + 1] - Start[j], 2);
        checkWork?.Invoke(Work);
        if (IsLarge)
        {
            Order = [.. Postorder().Select(step => Order[step])];
            Rank = Permutations.Inverse(Order);
            (Start, Rows) = FactorSymbolically(graph);
        }
        _updates = new(ListUpdates);
    }

    public int Size { get; }

    /// <summary>The length of an array of values.</summary>
    public int Slots => Size + 2 * Rows.Length;

    /// <summary>The multiplications in one factorisation.</summary>
    public double Work { get; }

    /// <summary>Whether the factors outgrow the fast caches, so that the order of reading them matters.</summary>
    public bool IsLarge => Work >= LeastLargeWork;

    /// <summary>The index eliminated at each step.</summary>
    public int[] Order { get; }

    /// <summary>The step at which each index is eliminated, which is also the slot of its diagonal entry.</summary>
    public int[] Rank { get; }

    /// <summary>Where each step's entries begin in <see cref="Rows"/>.</summary>
    public int[] Start { get; }

    /// <summary>The later steps that each step touches, rising.</summary>
    public int[] Rows { get; }

    /// <summary>
    /// For entry p of a column: from Places[Starts[p]] on, where the column's later rows sit within column Rows[p].
    /// </summary>
    public (int[] Starts, int[] Places) Updates => _updates.Value;

    /// <summary>Where the value at a row and column is kept. It must be on the diagonal, or have been given.</summary>
    public int Slot(int row, int column)
    {
        int i = Rank[row];
        int j = Rank[column];
        if (i == j)
            return i;
        int first = Math.Min(i, j);
        int p = Array.BinarySearch(Rows, Start[first], Start[first + 1] - Start[first], Math.Max(i, j));
        ArgumentOutOfRangeException.ThrowIfNegative(p);
        return Size + 2 * p + (i > j ? 0 : 1);
    }

    /// <summary>The slot of the transposed entry.</summary>
    public int Mirror(int slot) => slot < Size ? slot : Size + ((slot - Size) ^ 1);

    private static List<int>[] AdjacencyLists(int size, IEnumerable<(int Row, int Column)> entries)
    {
        List<int>[] graph = [.. Enumerable.Range(0, size).Select(_ => new List<int>())];
        foreach ((int row, int column) in entries)
        {
            graph[row].Add(column);
            graph[column].Add(row);
        }
        int[] seen = new int[size];
        for (int node = 0; node < size; node++)
        {
            // Drops repeats and the node itself, in place. A node is seen if it bears this round's stamp.
            int stamp = node + 1;
            seen[node] = stamp;
            List<int> neighbours = graph[node];
            int kept = 0;
            for (int k = 0; k < neighbours.Count; k++)
            {
                int neighbour = neighbours[k];
                if (seen[neighbour] != stamp)
                    neighbours[kept++] = neighbour;
                seen[neighbour] = stamp;
            }
            neighbours.RemoveRange(kept, neighbours.Count - kept);
        }
        return graph;
    }

    // A column holds its own later neighbours and whatever its children in the elimination tree pass on.
    private (int[] Start, int[] Rows) FactorSymbolically(List<int>[] graph)
    {
        int[] start = new int[Size + 1];
        int[] seen = new int[Size];
        int[] firstChild = new int[Size];
        int[] nextChild = new int[Size];
        Array.Fill(firstChild, -1);
        List<int> rows = [];
        for (int j = 0; j < Size; j++)
        {
            foreach (int node in graph[Order[j]])
                Take(j, Rank[node]);
            for (int child = firstChild[j]; child >= 0; child = nextChild[child])
            {
                for (int p = start[child]; p < start[child + 1]; p++)
                    Take(j, rows[p]);
            }
            start[j + 1] = rows.Count;
            rows.Sort(start[j], rows.Count - start[j], null);
            if (rows.Count > start[j])
            {
                int parent = rows[start[j]];
                nextChild[j] = firstChild[parent];
                firstChild[parent] = j;
            }
        }
        return (start, [.. rows]);

        void Take(int j, int row)
        {
            if (row > j && seen[row] != j + 1)
                rows.Add(row);
            seen[row] = j + 1;
        }
    }

    // Each subtree of the elimination tree in one run, so that columns which touch the same entries are close in time.
    // The child with the most rows comes last, where it may continue its parent's supernode.
    private int[] Postorder()
    {
        ILookup<int, int> children = Enumerable.Range(0, Size)
            .OrderBy(step => Start[step + 1] - Start[step])
            .ToLookup(step => Start[step] < Start[step + 1] ? Rows[Start[step]] : Size);
        int[] steps = new int[Size];
        int unplaced = Size;
        Stack<int> open = new(children[Size]);
        while (open.TryPop(out int step))
        {
            steps[--unplaced] = step;
            foreach (int child in children[step])
                open.Push(child);
        }
        return steps;
    }

    private (int[] Starts, int[] Places) ListUpdates()
    {
        int[] starts = new int[Rows.Length];
        List<int> places = [.. Enumerable.Range(0, Size)];
        for (int j = Size - 1; j >= 0; j--)
        {
            int first = Start[j];
            int end = Start[j + 1];
            if (first == end)
                continue;
            // A column that is its parent plus the parent's rows shares the parent's lists: dense parts take no room.
            int parent = Rows[first];
            if (end - first - 1 == Start[parent + 1] - Start[parent])
            {
                Array.Copy(starts, Start[parent], starts, first + 1, end - first - 1);
                continue;
            }
            for (int p = first; p < end; p++)
            {
                starts[p] = places.Count;
                int origin = Start[Rows[p]];
                int at = origin;
                for (int later = p + 1; later < end; later++)
                {
                    while (Rows[at] != Rows[later])
                        at++;
                    places.Add(at - origin);
                }
            }
        }
        return (starts, [.. places]);
    }
}
