using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>The least of some keys that keep changing. Each node of a binary tree holds the least below it.</summary>
internal sealed class TournamentTree
{
    /// <summary>The key of a place that holds none.</summary>
    public const long Empty = long.MaxValue;

    // Node k has the children 2k and 2k + 1, and the second half are the keys themselves.
    private readonly long[] _nodes;

    public TournamentTree(int places)
    {
        _nodes = new long[2 * Math.Max(places, 1)];
        Array.Fill(_nodes, Empty);
    }

    public long Least => _nodes[1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int place, long key)
    {
        long[] nodes = _nodes;
        for (int node = nodes.Length / 2 + place; node > 0 && nodes[node] != key; node /= 2)
        {
            nodes[node] = key;
            key = Math.Min(key, nodes[node ^ 1]);
        }
    }
}
