namespace DdrocSwarm.Patrols;

/// <summary>Union-find over the numbers below a count.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public int Find(int item)
    {
        while (_parent[item] != item)
        {
            // Path halving: each item on the way skips to its grandparent.
            _parent[item] = _parent[_parent[item]];
            item = _parent[item];
        }
        return item;
    }

    /// <summary>Joins two sets, and says whether they were apart.</summary>
    public bool Join(int a, int b)
    {
        int rootA = Find(a);
        int rootB = Find(b);
        _parent[rootA] = rootB;
        return rootA != rootB;
    }
}
