namespace DdrocSwarm.Numerics;

/// <summary>A fill-reducing elimination order: always take a node with the fewest neighbours left.</summary>
internal static class MinimumDegree
{
    /// <summary>
    /// Orders a graph given as lists of distinct neighbours. Eliminated nodes stand for the cliques they leave (a quotient graph),
    /// and degrees are the usual upper estimate, so the time is close to the size of the factor and not to its arithmetic.
    /// </summary>
    public static int[] Order(List<int>[] graph, Action<double>? checkWork)
    {
        int n = graph.Length, hub = Math.Max(64, (int)(10 * Math.Sqrt(n)));
        // A node joined to nearly everything would be touched at every step, and would come last anyway.
        bool[] gone = [.. graph.Select(near => near.Count > hub)];
        int[] hubs = [.. Enumerable.Range(0, n).Where(node => gone[node])];
        List<int>[] near = [.. graph.Select(list => list.FindAll(node => !gone[node]))], cliquesOf = [.. graph.Select(_ => new List<int>())];
        List<int>?[] members = new List<int>?[n];
        int[] degree = new int[n], inPivot = new int[n], counted = new int[n], outside = new int[n];
        PriorityQueue<int, long> queue = new();
        for (int node = 0; node < n; node++)
            Queue(node, near[node].Count);

        List<int> order = new(n);
        int step = 0;
        Predicate<int> covered = node => inPivot[node] == step, absorbed = clique => members[clique] is null;
        while (queue.TryDequeue(out int pivot, out long key))
        {
            if (gone[pivot] || key >> 32 != degree[pivot])
                continue;
            order.Add(pivot);
            (gone[pivot], inPivot[pivot]) = (true, ++step);
            List<int> clique = Gather(pivot);
            // A clique stays one, so eliminating it alone takes a third of its cube.
            checkWork?.Invoke(Math.Pow(clique.Count, 3) / 3);
            foreach (int node in clique)
            {
                cliquesOf[node].RemoveAll(absorbed);
                foreach (int other in cliquesOf[node])
                    (outside[other], counted[other]) = ((counted[other] == step ? outside[other] : members[other]!.Count) - 1, step);
            }
            members[pivot] = clique;
            foreach (int node in clique)
                Update(node, pivot, clique.Count);
        }
        return [.. order, .. hubs];

        void Queue(int node, int estimate) => queue.Enqueue(node, (long)(degree[node] = estimate) << 32 | (uint)node);

        List<int> Gather(int pivot)
        {
            List<int> clique = [];
            Take(near[pivot]);
            foreach (int old in cliquesOf[pivot])
            {
                Take(members[old] ?? []);
                members[old] = null;
            }
            return clique;

            void Take(List<int> nodes)
            {
                foreach (int node in nodes)
                {
                    if (inPivot[node] != step)
                        clique.Add(node);
                    inPivot[node] = step;
                }
            }
        }

        void Update(int node, int pivot, int size)
        {
            near[node].RemoveAll(covered);
            int estimate = near[node].Count + size - 1;
            foreach (int other in cliquesOf[node])
            {
                estimate += outside[other];
                if (outside[other] == 0)
                    members[other] = null;
            }
            cliquesOf[node].Add(pivot);
            Queue(node, Math.Min(estimate, n - order.Count));
        }
    }
}
