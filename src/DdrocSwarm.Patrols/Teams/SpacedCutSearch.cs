using System.Collections.Immutable;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>A cut of the map into zones, and the robots of each. A zone with no target has none.</summary>
internal sealed record SpacedCut(int[][] Zones, int[] Robots);

/// <summary>
/// Finds good cuts for a spaced team, one for each of several numbers of zones. A zone's delay is taken to be half
/// the lap of a quick tour over its robots, which are shared out anew for every cut that is tried.
/// </summary>
internal sealed class SpacedCutSearch(PlanningProblem problem, int robots, double effort)
{
    /// <summary>Tells this search's random streams from the planner's others.</summary>
    private const int StreamKey = 16;

    private const int MostZoneCounts = 7;

    /// <summary>A larger zone's quick tour takes long, and its loop gains little over one for all.</summary>
    private const int MostSitesPerZone = 1000;

    // Work is in about nanoseconds, and is shared by the numbers of zones.
    private const double MostWork = 3e9;
    private const double WorkPerZoneSite = 16_000;
    private const double WorkPerZonePair = 300;
    private const double WorkPerSiteOrRobot = 500;

    /// <summary>More changes than this for each site seldom improve a cut.</summary>
    private const int ChangesPerSite = 6;

    /// <summary>The worst case ignores all but a few zones. A little of the mean square evens out the rest.</summary>
    private const double MeanSquareWeight = 0.2;

    /// <summary>
    /// Robots are shared out for each of these powers of the delay, from the mean to nearly the most.
    /// </summary>
    private static readonly double[] Powers = [1, 2, 8];

    private readonly SiteMap _twoWay = problem.Map.TwoWay();

    /// <summary>The cuts into two or more zones in which every loop can keep to its zone, the best first.</summary>
    public SpacedCut[] Run()
    {
        int[] zoneCounts = ZoneCounts();
        double work = effort * MostWork / zoneCounts.Length;
        double WorkOfSearch(int zones) => zones * WorkPerTour(zones) + Changes(zones, work) * WorkPerChange(zones);
        ProgressCounter progress = problem.BeginStage("cutting zones", (long)zoneCounts.Sum(WorkOfSearch));
        ScoredCut[] found = problem.Pool.Map(zoneCounts.Length, k => Search(zoneCounts[k], work, progress));
        IEnumerable<ScoredCut> ranked = found.Where(cut => cut.Stranded == 0).OrderBy(cut => cut.Score);
        return [.. ranked.Select(cut => new SpacedCut(cut.Sites, cut.Robots))];
    }

    /// <summary>
    /// Gives each zone that has a lap one robot, and each further robot to the zone where it lowers
    /// Σ weight · delayᵖᵒʷᵉʳ most.
    /// </summary>
    public static int[] ShareOut(int robots, double[] lapTimes, double[] weights, double power, Clock clock)
    {
        int[] counts = [.. lapTimes.Select(lapTime => lapTime > 0 ? 1 : 0)];
        PriorityQueue<int, double> byChange = new();
        foreach (int zone in Enumerable.Range(0, counts.Length).Where(zone => counts[zone] > 0))
            byChange.Enqueue(zone, ChangeByOneMore(zone));
        for (int left = robots - counts.Sum(); left > 0; left--)
        {
            int zone = byChange.Dequeue();
            counts[zone]++;
            byChange.Enqueue(zone, ChangeByOneMore(zone));
        }
        return counts;

        double ChangeByOneMore(int zone)
        {
            double before = Math.Pow(Delay(lapTimes[zone], counts[zone], clock), power);
            double after = Math.Pow(Delay(lapTimes[zone], counts[zone] + 1, clock), power);
            return weights[zone] * (after - before);
        }
    }

    private static double Delay(double lapTime, int robots, Clock clock) =>
        robots == 0 ? 0 : Math.Max(lapTime / (2 * robots) - clock.HalfStep(), 0);

    // Each miss adds a whole gap to a wait of half a gap, as if the lap were so many times longer.
    private static double Stretch(double misses) => 1 + 2 * misses;

    // Every number for a small team, and numbers in even ratios for a large one.
    private int[] ZoneCounts()
    {
        int sites = problem.Map.Count;
        int most = Math.Min(robots, Enumerable.Range(0, sites).Count(problem.Ball.CanOccur));
        if (most < 2)
            return [];
        int least = Math.Clamp(sites / MostSitesPerZone, 2, most);
        if (most - least < MostZoneCounts)
            return [.. Enumerable.Range(least, most - least + 1)];
        double ratio = Math.Pow((double)most / least, 1.0 / (MostZoneCounts - 1));
        IEnumerable<double> counts = Enumerable.Range(0, MostZoneCounts).Select(k => least * Math.Pow(ratio, k));
        return [.. counts.Select(count => (int)Math.Round(count)).Distinct()];
    }

    private double WorkPerTour(int zones)
    {
        double zoneSize = (double)problem.Map.Count / zones;
        return (WorkPerZoneSite + WorkPerZonePair * zoneSize) * zoneSize;
    }

    private double WorkPerChange(int zones) =>
        2 * WorkPerTour(zones) + WorkPerSiteOrRobot * (problem.Map.Count + robots);

    private int Changes(int zones, double work) =>
        (int)Math.Min(effort * ChangesPerSite * problem.Map.Count, work / WorkPerChange(zones));

    private ScoredCut Search(int zones, double work, ProgressCounter progress)
    {
        MapPartitioner partitioner = new(_twoWay, new RandomStream(problem.Options.Seed, StreamKey, zones));
        int[][] first = partitioner.EvenCut(zones, problem.Pool.Cancellation);
        ScoredCut best = Score(first, known: null, onTour: () => progress.Add((long)WorkPerTour(zones)));
        int[][] clusters = Clusters(zones);
        if (clusters.All(cluster => cluster.Length <= MostSitesPerZone))
            best = Better(best, Score(clusters, known: null));

        for (int left = Changes(zones, work); left > 0; left--)
        {
            problem.Pool.Cancellation.ThrowIfCancellationRequested();
            if (partitioner.Vary(best.Sites, best.WorstZone) is { } varied)
                best = Better(best, Score(varied, best));
            progress.Add((long)WorkPerChange(zones));
        }
        return best;
    }

    private static ScoredCut Better(ScoredCut best, ScoredCut tried) =>
        (tried.Stranded, tried.Score).CompareTo((best.Stranded, best.Score)) <= 0 ? tried : best;

    // Single-linkage clusters, by Kruskal's method: no loop then crosses the map's longest gaps.
    private int[][] Clusters(int zones)
    {
        DisjointSets clusters = new(_twoWay.Count);
        int count = _twoWay.Count;
        foreach (Link link in _twoWay.Links.OrderBy(link => link.Time))
        {
            if (count > zones && clusters.Join(link.From, link.To))
                count--;
        }
        return [.. Enumerable.Range(0, _twoWay.Count).GroupBy(clusters.Find).Select(cluster => cluster.ToArray())];
    }

    // A varied cut keeps the very arrays of the zones that it left alone, so their estimates are known.
    private ScoredCut Score(int[][] cut, ScoredCut? known, Action? onTour = null)
    {
        ZoneEstimate[] zones = new ZoneEstimate[cut.Length];
        for (int zone = 0; zone < cut.Length; zone++)
        {
            zones[zone] = known?.Sites[zone] == cut[zone] ? known.Zones[zone] : Estimate(cut[zone]);
            onTour?.Invoke();
        }
        double[] lapTimes = [.. zones.Select(zone => zone.LapTime * Stretch(zone.Misses))];
        double[] weights = [.. zones.Select(zone => zone.Weight)];
        IEnumerable<int[]> shares = Powers.Select(power => ShareOut(robots, lapTimes, weights, power, _twoWay.Clock));
        return shares.Select(counts => Score(cut, zones, counts)).MinBy(scored => scored.Score)!;
    }

    private ScoredCut Score(int[][] cut, ZoneEstimate[] zones, int[] counts)
    {
        double[] delays = new double[_twoWay.Count];
        for (int zone = 0; zone < cut.Length; zone++)
        {
            foreach (int site in cut[zone])
            {
                double lapTime = zones[zone].LapTime * Stretch(problem.Conditions.MissesAt(site));
                delays[site] = Delay(lapTime, counts[zone], _twoWay.Clock);
            }
        }
        ImmutableArray<double> adversary = problem.Ball.WorstDistribution(delays);
        double rootMeanSquare = Math.Sqrt(Weights.Mean(problem.Ball.Nominal, Vectors.Times(delays, delays)));
        double score = Weights.Mean(adversary, delays) + MeanSquareWeight * rootMeanSquare;
        double ShareOfWorstCase(int zone) => cut[zone].Sum(site => adversary[site] * delays[site]);
        return new ScoredCut(cut, zones, counts, score, Enumerable.Range(0, cut.Length).MaxBy(ShareOfWorstCase));
    }

    private ZoneEstimate Estimate(int[] sites)
    {
        ZoneTour tour = new(problem, sites);
        double weight = sites.Sum(site => problem.Ball.Nominal[site]);
        double weightedMisses = sites.Sum(site => problem.Ball.Nominal[site] * problem.Conditions.MissesAt(site));
        return new ZoneEstimate(tour.RoughLapTime(), weight, weight > 0 ? weightedMisses / weight : 0, tour.Stranded);
    }

    private sealed record ZoneEstimate(double LapTime, double Weight, double Misses, int Stranded);

    private sealed record ScoredCut(int[][] Sites, ZoneEstimate[] Zones, int[] Robots, double Score, int WorstZone)
    {
        public int Stranded { get; } = Zones.Sum(zone => zone.Stranded);
    }
}
