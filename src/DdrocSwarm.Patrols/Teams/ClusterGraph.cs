using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// One level of a multilevel cut: connected clusters of sites, each with its load, and how strongly they are linked.
/// </summary>
internal sealed class ClusterGraph
{
    /// <summary>A level keeps at least this share of the clusters below it, so that borders move gradually.</summary>
    private const double LeastShareKept = 0.6;

    // The edges of a cluster are those from _firstEdge[cluster] up to _firstEdge[cluster + 1].
    private readonly int[] _firstEdge;
    private readonly (int To, double Strength)[] _edges;

    private ClusterGraph(double[] loads, Dictionary<(int From, int To), double> strengths)
    {
        Loads = loads;
        _firstEdge = RowIndex.Starts(Count, strengths.Keys.Select(edge => edge.From));
        int[] next = [.. _firstEdge];
        _edges = new (int, double)[strengths.Count];
        foreach (((int from, int to), double strength) in strengths)
            _edges[next[from]++] = (to, strength);
    }

    public double[] Loads { get; }

    public int Count => Loads.Length;

    /// <summary>Each site alone. Short links are the strong ones, so borders tend to cross long ones.</summary>
    public static ClusterGraph OfSites(SiteMap twoWay, double[] loads)
    {
        double meanTime = twoWay.Links.Average(link => link.Time);
        return new(loads, twoWay.Links.ToDictionary(link => (link.From, link.To), link => 1 / (link.Time + meanTime)));
    }

    public ReadOnlySpan<(int To, double Strength)> EdgesOf(int cluster) =>
        _edges.AsSpan(_firstEdge[cluster].._firstEdge[cluster + 1]);

    /// <summary>
    /// The next level, which has fewer clusters but no fewer than a least number, and the cluster there that each of
    /// these became part of. The lightest clusters go first, each to a light neighbour that it is strongly linked to.
    /// </summary>
    public (ClusterGraph Graph, int[] Parents) Coarsened(int leastCount, ref RandomStream random)
    {
        int[] shuffled = [.. Enumerable.Range(0, Count)];
        random.Shuffle<int>(shuffled);
        DisjointSets merged = new(Count);
        double[] mergedLoads = [.. Loads];
        bool[] isMerged = new bool[Count];
        int mergesLeft = Count - Math.Max(leastCount, (int)(LeastShareKept * Count));
        foreach (int cluster in shuffled.OrderBy(cluster => Loads[cluster]))
        {
            if (isMerged[cluster] || mergesLeft-- <= 0)
                continue;
            int partner = PartnerOf(cluster, merged, mergedLoads);
            double load = Loads[cluster] + mergedLoads[merged.Find(partner)];
            merged.Join(cluster, partner);
            mergedLoads[merged.Find(cluster)] = load;
            isMerged[cluster] = isMerged[partner] = true;
        }

        int[] roots = [.. Enumerable.Range(0, Count).Where(cluster => merged.Find(cluster) == cluster)];
        int[] parents = [.. Enumerable.Range(0, Count).Select(each => Array.BinarySearch(roots, merged.Find(each)))];
        return (new ClusterGraph([.. roots.Select(root => mergedLoads[root])], StrengthsBetween(parents)), parents);
    }

    private int PartnerOf(int cluster, DisjointSets merged, double[] mergedLoads)
    {
        (double Rating, int Cluster) best = (double.NegativeInfinity, -1);
        foreach ((int other, double strength) in EdgesOf(cluster))
        {
            double load = Loads[cluster] + mergedLoads[merged.Find(other)];
            double rating = strength / (load * load);
            if (rating > best.Rating)
                best = (rating, other);
        }
        return best.Cluster;
    }

    private Dictionary<(int, int), double> StrengthsBetween(int[] parents)
    {
        Dictionary<(int, int), double> strengths = [];
        for (int cluster = 0; cluster < Count; cluster++)
        {
            foreach ((int other, double strength) in EdgesOf(cluster))
            {
                (int From, int To) ends = (parents[cluster], parents[other]);
                if (ends.From != ends.To)
                    strengths[ends] = strengths.GetValueOrDefault(ends) + strength;
            }
        }
        return strengths;
    }
}
