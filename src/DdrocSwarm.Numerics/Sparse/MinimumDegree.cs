namespace DdrocSwarm.Numerics;

/// <summary>
/// A fill-reducing elimination order: always take a node with the fewest neighbours left. Eliminated nodes stand for
/// the cliques they leave (a quotient graph), and degrees are the usual upper estimate, so the time is close to the
/// size of the factor and not to its arithmetic.
/// </summary>
internal sealed class MinimumDegree
{
    // A node joined to nearly everything would be touched at every step, and would come last anyway. It is dense if it
    // has more neighbours than both this number and this multiple of the root of the graph's size.
    private const int MinDenseDegree = 64;
    private const double DenseDegreeFactor = 10;

    // Only the nodes below this number are eliminated.
    private readonly int _count;
    private readonly bool[] _isDense;
    private readonly int[] _denseNodes;
    private readonly List<int>[] _neighbours;
    private readonly TournamentTree _queue;
    private readonly List<int> _order;

    // A clique goes by the number of the pivot that left it. Its members are null once another has absorbed it.
    private readonly List<int>[] _cliquesOf;
    private readonly List<int>?[] _members;

    // The last step at which a node lay in the pivot's clique.
    private readonly int[] _inPivotCliqueAt;

    // How many of a clique's members lie outside the pivot's clique, and the step at which that was counted.
    private readonly int[] _outsideCount;
    private readonly int[] _countedAt;

    private MinimumDegree(int count, List<int>[] graph)
    {
        int size = graph.Length;
        int denseDegree = DenseDegree(size);
        _count = count;
        _isDense = [.. graph.Select(neighbours => neighbours.Count > denseDegree)];
        _denseNodes = [.. Enumerable.Range(0, count).Where(node => _isDense[node])];
        _neighbours = [.. graph.Select(neighbours => neighbours.FindAll(node => !_isDense[node]))];
        _queue = new TournamentTree(count);
        _order = new List<int>(size);
        _cliquesOf = [.. graph.Select(_ => new List<int>())];
        _members = new List<int>?[size];
        _inPivotCliqueAt = new int[size];
        _outsideCount = new int[size];
        _countedAt = new int[size];
        for (int node = 0; node < size; node++)
            Enqueue(node, _neighbours[node].Count);
    }

    private int Step => _order.Count;

    /// <summary>Orders a graph given as lists of distinct neighbours.</summary>
    public static int[] Order(List<int>[] graph, Action<double>? checkWork) =>
        OrderFirst(graph.Length, graph, checkWork);

    /// <summary>Orders only the first nodes of a graph. The others count as their neighbours.</summary>
    public static int[] OrderFirst(int count, List<int>[] graph, Action<double>? checkWork) =>
        new MinimumDegree(count, graph).Run(checkWork);

    /// <summary>A node with more neighbours than this is best left to the end.</summary>
    public static int DenseDegree(int size) => Math.Max(MinDenseDegree, (int)(DenseDegreeFactor * Math.Sqrt(size)));

    private int[] Run(Action<double>? checkWork)
    {
        Predicate<int> inPivotClique = node => _inPivotCliqueAt[node] == Step;
        Predicate<int> isAbsorbed = clique => _members[clique] is null;
        while (_queue.Least != TournamentTree.Empty)
        {
            int pivot = (int)_queue.Least;
            _queue.Set(pivot, TournamentTree.Empty);
            _order.Add(pivot);
            List<int> clique = AbsorbCliques(pivot);
            // A clique stays one, so eliminating it alone takes a third of its cube.
            checkWork?.Invoke(Math.Pow(clique.Count, 3) / 3);
            foreach (int node in clique)
            {
                _neighbours[node].RemoveAll(inPivotClique);
                _cliquesOf[node].RemoveAll(isAbsorbed);
                DiscountFromItsCliques(node);
            }
            _members[pivot] = clique;
            foreach (int node in clique)
                UpdateDegree(node, pivot, clique.Count);
        }
        return [.. _order, .. _denseNodes];
    }

    // Ties go to the lower node, so that the order does not depend on the queue's own.
    private void Enqueue(int node, int degree)
    {
        if (node < _count && !_isDense[node])
            _queue.Set(node, (long)degree << 32 | (uint)node);
    }

    // Returns the clique that the pivot leaves: its neighbours, and the members of every clique that it was in.
    private List<int> AbsorbCliques(int pivot)
    {
        List<int> clique = [];
        _inPivotCliqueAt[pivot] = Step;
        AddNew(_neighbours[pivot]);
        foreach (int old in _cliquesOf[pivot])
        {
            AddNew(_members[old] ?? []);
            _members[old] = null;
        }
        return clique;

        void AddNew(List<int> nodes)
        {
            foreach (int node in nodes)
            {
                if (_inPivotCliqueAt[node] != Step)
                    clique.Add(node);
                _inPivotCliqueAt[node] = Step;
            }
        }
    }

    private void DiscountFromItsCliques(int node)
    {
        foreach (int clique in _cliquesOf[node])
        {
            if (_countedAt[clique] != Step)
                _outsideCount[clique] = _members[clique]!.Count;
            _countedAt[clique] = Step;
            _outsideCount[clique]--;
        }
    }

    private void UpdateDegree(int node, int pivot, int pivotCliqueSize)
    {
        int estimate = _neighbours[node].Count + pivotCliqueSize - 1;
        foreach (int clique in _cliquesOf[node])
        {
            estimate += _outsideCount[clique];
            if (_outsideCount[clique] == 0)
                _members[clique] = null;
        }
        _cliquesOf[node].Add(pivot);
        Enqueue(node, Math.Min(estimate, _isDense.Length - Step));
    }
}
