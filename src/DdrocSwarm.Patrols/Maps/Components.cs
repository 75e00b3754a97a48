namespace DdrocSwarm.Patrols;

/// <summary>Strongly connected components, by Tarjan's method without recursion.</summary>
internal static class Components
{
    /// <summary>The nodes of the largest component in rising order; of equal ones, that with the lowest node.</summary>
    public static int[] Largest(int count, IEnumerable<(int From, int To)> arcs)
    {
        int[] label = Label(count, arcs);
        int[] sizes = new int[count];
        foreach (int component in label)
            sizes[component]++;
        int largest = label.MaxBy(component => sizes[component]);
        return [.. Enumerable.Range(0, count).Where(node => label[node] == largest)];
    }

    /// <summary>
    /// Each node's component, numbered from 0 so that no arc leads to a higher number. Component 0 is therefore closed.
    /// </summary>
    public static int[] Label(int count, IEnumerable<(int From, int To)> arcs)
    {
        // Each node's arcs form a linked list, which the search uses up.
        int[] nextArc = new int[count];
        Array.Fill(nextArc, -1);
        List<int> heads = [];
        List<int> following = [];
        foreach ((int from, int to) in arcs)
        {
            following.Add(nextArc[from]);
            nextArc[from] = heads.Count;
            heads.Add(to);
        }

        int[] discovered = new int[count];
        int[] lowLink = new int[count];
        int[] label = new int[count];
        Array.Fill(label, -1);
        Stack<int> path = [];
        Stack<int> unlabelled = [];
        int time = 0;
        int components = 0;
        for (int root = 0; root < count; root++)
        {
            if (discovered[root] == 0)
                Enter(root);
            while (path.TryPeek(out int node))
            {
                if (nextArc[node] < 0)
                {
                    Leave(node);
                    continue;
                }
                int to = heads[nextArc[node]];
                nextArc[node] = following[nextArc[node]];
                if (discovered[to] == 0)
                    Enter(to);
                else if (label[to] < 0)
                    lowLink[node] = Math.Min(lowLink[node], discovered[to]);
            }
        }
        return label;

        void Enter(int node)
        {
            time++;
            discovered[node] = time;
            lowLink[node] = time;
            path.Push(node);
            unlabelled.Push(node);
        }

        void Leave(int node)
        {
            path.Pop();
            if (path.TryPeek(out int parent))
                lowLink[parent] = Math.Min(lowLink[parent], lowLink[node]);
            if (lowLink[node] != discovered[node])
                return;
            while (label[node] < 0)
                label[unlabelled.Pop()] = components;
            components++;
        }
    }
}
