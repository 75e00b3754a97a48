namespace DdrocSwarm.Patrols;

/// <summary>Union-find over the numbers below a count.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parent = [.. Enumerable.Range(0, count)];

    public int Find(int item)
    {
        while (_parent[item] != item)
            item = _parent[item] = _parent[_parent[item]];
        return item;
    }

    /// <summary>Joins two sets, and says whether they were apart.</summary>
    public bool Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        _parent[a] = b;
        return a != b;
    }
}
