using System.Runtime.CompilerServices;

namespace DdrocSwarm.Numerics;

/// <summary>
/// Cuts a tree of supernodes into branches, each the work of one thread, and the branches into levels that can run at
/// the same time. The cuts depend on the tree alone, so every number of threads does the same arithmetic.
/// <para>
/// Supernodes get new numbers, branch by branch. Within a branch each subtree is numbered before its root, and the
/// costliest child comes first, which keeps the fewest fronts open.
/// </para>
/// </summary>
internal sealed class TreeSchedule
{
    // The tree is cut where it forks into subtrees of at least this share of its cost, and at least this cost.
    private const double MinBranchShare = 1.0 / 64;
    private const double MinBranchCost = 1e4;

    private readonly int[] _parent;

    // The first branch of each level, and the end of the last.
    private readonly int[] _levelStart;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TreeSchedule(Supernodes tree)
    {
        _parent = tree.Parent;
        double[] cost = Vectors.Of(tree.Count, node => Supernodes.Cost(tree.Width[node], tree.Boundary[node]));
        bool[] endsBranch = Cut(cost);

        // From here on, each figure of a node covers only the part of its subtree that lies in its own branch.
        int[] level = new int[tree.Count];
        int[] size = new int[tree.Count];
        int[] firstChild = new int[tree.Count];
        Array.Fill(size, 1);
        Array.Fill(firstChild, -1);
        for (int node = 0; node < tree.Count - 1; node++)
        {
            int parent = _parent[node];
            level[parent] = Math.Max(level[parent], level[node] + (endsBranch[node] ? 1 : 0));
            if (endsBranch[node])
                continue;
            size[parent] += size[node];
            cost[parent] += cost[node];
            if (firstChild[parent] < 0 || cost[node] > cost[firstChild[parent]])
                firstChild[parent] = node;
        }

        // An inner branch waits until just before its parent, so that siblings of unequal height run side by side.
        for (int node = tree.Count - 2; node >= 0; node--)
        {
            if (level[node] > 0)
                level[node] = level[_parent[node]] - (endsBranch[node] ? 1 : 0);
        }

        int[] roots = [.. Enumerable.Range(0, tree.Count).Where(node => endsBranch[node])];
        roots = [.. roots.OrderBy(root => level[root])];
        _levelStart = new Buckets(level[^1] + 1, [.. roots.Select(root => level[root])]).Start;
        BranchStart = new int[roots.Length + 1];
        Number = new int[tree.Count];
        foreach ((int branch, int root) in roots.Index())
        {
            BranchStart[branch + 1] = BranchStart[branch] + size[root];
            Number[root] = BranchStart[branch + 1] - 1;
        }
        NumberWithinBranches(endsBranch, size, firstChild);
    }

    /// <summary>Each supernode's new number.</summary>
    public int[] Number { get; }

    /// <summary>The first new number in each branch, and the end of the last. A branch ends with its root.</summary>
    public int[] BranchStart { get; }

    public int Branches => BranchStart.Length - 1;

    /// <summary>Runs each branch after those below it. A branch is given the threads that it may use itself.</summary>
    public void RunUpward(ComputeThreadPool pool, Action<int, ComputeThreadPool> branch)
    {
        for (int level = 0; level < _levelStart.Length - 1; level++)
            RunLevel(level, pool, branch);
    }

    /// <summary>Runs each branch after the one above it.</summary>
    public void RunDownward(ComputeThreadPool pool, Action<int, ComputeThreadPool> branch)
    {
        for (int level = _levelStart.Length - 2; level >= 0; level--)
            RunLevel(level, pool, branch);
    }

    private void RunLevel(int level, ComputeThreadPool pool, Action<int, ComputeThreadPool> branch)
    {
        int first = _levelStart[level];
        int count = _levelStart[level + 1] - first;
        ComputeThreadPool inner = count == 1 ? pool : pool.OneThread;
        pool.RunWithAffinity(count, index => branch(first + index, inner));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[] Cut(double[] cost)
    {
        int root = cost.Length - 1;
        double least = Math.Max(MinBranchCost, MinBranchShare * Vectors.Sum(cost));
        double[] subtreeCost = [.. cost];
        int[] costlyChildren = new int[cost.Length];
        for (int node = 0; node < root; node++)
        {
            subtreeCost[_parent[node]] += subtreeCost[node];
            if (subtreeCost[node] >= least)
                costlyChildren[_parent[node]]++;
        }
        bool[] endsBranch = new bool[cost.Length];
        for (int node = 0; node <= root; node++)
            endsBranch[node] = node == root || (subtreeCost[node] >= least && costlyChildren[_parent[node]] > 1);
        return endsBranch;
    }

    // The first child takes the start of its parent's range of numbers, and the others fill it from the end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberWithinBranches(bool[] endsBranch, int[] size, int[] firstChild)
    {
        int[] freeEnd = new int[size.Length];
        for (int node = size.Length - 1; node >= 0; node--)
        {
            int parent = _parent[node];
            if (!endsBranch[node] && firstChild[parent] == node)
            {
                Number[node] = Number[parent] - size[parent] + size[node];
            }
            else if (!endsBranch[node])
            {
                Number[node] = freeEnd[parent] - 1;
                freeEnd[parent] -= size[node];
            }
            freeEnd[node] = Number[node];
        }
    }
}
