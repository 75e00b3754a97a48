namespace DdrocSwarm.Patrols;

/// <summary>
/// Joins the guards by few straight edges. A dense roadmap, whose routes are close to the shortest free paths,
/// is pruned as far as the mean stretch allows.
/// </summary>
internal sealed class RoadmapBuilder
{
    // The promise is 1.2 of the shortest free path, and the dense roadmap's routes are a few percent over that.
    private const double MaxMeanStretch = 1.125;

    // Trips to this many nearest guards are protected. Longer trips are made of such ones.
    private const int NearestGuards = 10;

    // The mean stretch is taken over all trips from about this many guards.
    private const int SampledGuards = 48;

    // How much longer any protected trip may become. The first that keeps the mean stretch is taken.
    private static readonly double[] TripStretches = [1.6, 1.45, 1.33, 1.24, 1.16, 1.1, 1.05];

    private readonly ClearanceMap _clearance;
    private readonly Roadmap _dense;
    private readonly List<int>[] _neighbours;

    private RoadmapBuilder(ClearanceMap clearance, DenseRoadmap dense)
    {
        _clearance = clearance;
        _dense = dense.Roadmap;
        _neighbours = dense.Neighbours;
    }

    public static Roadmap Build(ClearanceMap clearance, IReadOnlyList<int> guards, IProgress<PlanProgress>? progress) =>
        new RoadmapBuilder(clearance, new DenseRoadmap(clearance, guards, progress)).Prune(progress);

    private Roadmap Prune(IProgress<PlanProgress>? progress)
    {
        ProgressCounter tried = new(progress, "choosing links", 1 + TripStretches.Length);
        List<RoadmapPruner.Trip> trips = ProtectedTrips();
        double[] shortest = SampledDistances(_dense);
        foreach (double stretch in TripStretches)
        {
            tried.Add();
            Roadmap pruned = RoadmapPruner.Prune(_dense, trips, stretch);
            if (MeanStretch(pruned, shortest) > MaxMeanStretch)
                continue;
            Roadmap merged = WaypointMerger.Merge(pruned, _clearance);
            if (MeanStretch(merged, shortest) <= MaxMeanStretch)
                return merged;
        }
        return RoadmapPruner.Prune(_dense, trips, TripStretches[^1]);
    }

    private static double MeanStretch(Roadmap roadmap, double[] shortest) =>
        SampledDistances(roadmap).Zip(shortest, (taken, least) => taken / least).Average();

    // The trips between neighbours keep the roadmap connected, and keep its loops.
    private List<RoadmapPruner.Trip> ProtectedTrips()
    {
        RoadmapSearch search = new(_dense);
        SortedSet<(int From, int To)> pairs = [];
        for (int guard = 0; guard < _dense.GuardCount; guard++)
        {
            IEnumerable<int> nearest = search.GuardsByDistance(guard).Take(NearestGuards).Select(near => near.Guard);
            foreach (int other in nearest.Concat(_neighbours[guard]))
                pairs.Add((Math.Min(guard, other), Math.Max(guard, other)));
        }

        List<RoadmapPruner.Trip> trips = [];
        foreach ((int from, int to) in pairs)
        {
            List<int> route = search.Path(from, to, double.PositiveInfinity)!;
            trips.Add(new RoadmapPruner.Trip(from, to, route, route.Sum(edge => _dense.Edges[edge].Length)));
        }
        return trips;
    }

    private static double[] SampledDistances(Roadmap roadmap)
    {
        RoadmapSearch search = new(roadmap);
        List<double> distances = [];
        int interval = Math.Max(1, roadmap.GuardCount / SampledGuards);
        for (int guard = 0; guard < roadmap.GuardCount; guard += interval)
        {
            IEnumerable<(int Guard, double Distance)> others = search.GuardsByDistance(guard);
            distances.AddRange(others.OrderBy(other => other.Guard).Select(other => other.Distance));
        }
        return [.. distances];
    }
}
