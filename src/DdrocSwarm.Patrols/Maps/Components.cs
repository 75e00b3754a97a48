namespace DdrocSwarm.Patrols;

/// <summary>Strongly connected components, by Tarjan's method without recursion.</summary>
internal static class Components
{
    /// <summary>The nodes of the largest component in rising order; of equal ones, that with the lowest node.</summary>
    public static int[] Largest(int count, IEnumerable<(int From, int To)> arcs)
    {
        int[] label = Label(count, arcs), sizes = new int[count];
        foreach (int component in label)
            sizes[component]++;
        int largest = label.MaxBy(component => sizes[component]);
        return [.. Enumerable.Range(0, count).Where(node => label[node] == largest)];
    }

    /// <summary>Each node's component, numbered from 0 so that no arc leads to a higher number. Component 0 is therefore closed.</summary>
    public static int[] Label(int count, IEnumerable<(int From, int To)> arcs)
    {
        int[] nextArc = new int[count], found = new int[count], low = new int[count], label = new int[count];
        Array.Fill(nextArc, -1);
        Array.Fill(label, -1);
        List<int> heads = [], following = [];
        foreach ((int from, int to) in arcs)
        {
            following.Add(nextArc[from]);
            nextArc[from] = heads.Count;
            heads.Add(to);
        }

        Stack<int> path = [], open = [];
        int time = 0, components = 0;
        for (int root = 0; root < count; root++)
        {
            if (found[root] == 0)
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
                if (found[to] == 0)
                    Enter(to);
                else if (label[to] < 0)
                    low[node] = Math.Min(low[node], found[to]);
            }
        }
        return label;

        void Enter(int node)
        {
            low[node] = found[node] = ++time;
            path.Push(node);
            open.Push(node);
        }

        void Leave(int node)
        {
            path.Pop();
            if (path.TryPeek(out int parent))
                low[parent] = Math.Min(low[parent], low[node]);
            if (low[node] != found[node])
                return;
            while (label[node] < 0)
                label[open.Pop()] = components;
            components++;
        }
    }
}
