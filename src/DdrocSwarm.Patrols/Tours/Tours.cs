using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Finds short closed walks through every site of a connected map.</summary>
internal sealed class Tours
{
    private const int Neighbours = 10;

    private readonly SiteMap _map;
    private readonly float[][] _times;
    private readonly int[][] _nearest;

    public Tours(SiteMap map, ComputeThreadPool pool)
    {
        Limits.RequireMemory(4.0 * map.Count * map.Count, "the search for a tour");
        (_map, _times, _nearest, Symmetric) = (map, new float[map.Count][], new int[map.Count][], ReversibleDesign.Obstacle(map) is null);
        pool.SizedFor(100.0 * map.Count * map.Count).Run(map.Count, site =>
        {
            // The search meets sites in order of distance, so the first it meets are the nearest.
            List<int> met = [];
            double[] times = ShortestPaths.From(map, [site], other =>
            {
                if (other != site && met.Count < Neighbours && !met.Contains(other))
                    met.Add(other);
                return false;
            }).Times;
            (_times[site], _nearest[site]) = (Array.ConvertAll(times, time => (float)time), [.. met]);
        });
    }

    public bool Symmetric { get; }

    /// <summary>The kicks after which more seldom shorten a tour of this map.</summary>
    public int Thorough => Math.Min(100 * _map.Count, 200_000);

    /// <summary>The length of a tour that was improved once and never kicked.</summary>
    public double RoughLength()
    {
        int[] order = new TourSearch(_times, _nearest, Symmetric, new RandomStream(0)).Run(0, default);
        return order.Select((site, k) => (double)_times[site][order[(k + 1) % order.Length]]).Sum();
    }

    public Tour Find(RandomStream random, int kicks, CancellationToken cancellation)
    {
        int[] order = new TourSearch(_times, _nearest, Symmetric, random).Run(kicks, cancellation);
        List<int> walk = [];
        for (int k = 0; k < order.Length; k++)
        {
            int next = order[(k + 1) % order.Length];
            walk.AddRange(ShortestPaths.From(_map, order[k], next).To(next));
        }
        return new Tour(_map, [.. walk]);
    }
}
