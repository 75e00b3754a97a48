using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Zones for robots that go round them, on a map of some size. A multilevel cut gives each robot a tour, and the tours
/// are annealed together until they are short and even. A zone is the stops of a tour, and the sites that it passes.
/// Rough designs then show which zones are slower than their laps suggest, and a second annealing shrinks those.
/// </summary>
internal sealed class TourZones(PlanningProblem problem, int robots, double effort)
{
    /// <summary>Tells this search's random streams from the planner's others.</summary>
    private const int StreamKey = 18;

    // Smaller maps and zones gain little here, and keep to zones that share no site where they can.
    private const int LeastSites = 500;
    private const int LeastSitesPerZone = 8;

    // The first annealing tries so many changes for each site, and on a huge map fewer.
    private const int ChangesPerSite = 300;
    private const int LeastChangesPerSite = 50;
    private const int MostChanges = 1_500_000;

    // The second is shorter and starts cooler, so that each zone stays much like the one that was measured.
    private const double SecondLength = 0.4;
    private const double FirstTemperature = 4;
    private const double SecondTemperature = 1;

    /// <summary>A design that only measures a zone can be rough.</summary>
    private const double MeasuringEffort = 0.02;

    /// <summary>The annealing mends what so brief a search leaves of a zone's first tour.</summary>
    private const int KicksPerSite = 2;

    /// <summary>Randomness spreads the delays within a zone by about this share, as a standard deviation.</summary>
    private const double Spread = 0.11;

    /// <summary>Every site counts with at least this share of an even weight, so that no lap grows unchecked.</summary>
    private const double LeastWeight = 0.01;

    private SiteMap Map => problem.Map;

    /// <summary>Whether the problem is large enough, and asks for nothing that laps cannot tell.</summary>
    public static bool Suits(PlanningProblem problem, int robots) =>
        problem is { Shares: null, Ball.Limits: null }
        && problem.Map.Count >= Math.Max(LeastSites, LeastSitesPerZone * robots);

    public Zone[] Run()
    {
        int power = PowerLike(problem.Ball);
        double[] weights = WeightsFor(power);
        double[] loads = Loads(weights, power);
        long changes = (long)(effort * ChangesFor(Map.Count));
        ProgressCounter progress = problem.BeginStage("cutting zones", changes);
        int[][] cut = MultilevelCut.Of(Map.TwoWay(), loads, robots, Stream(0), problem.Pool.Cancellation);
        int[][] orders = problem.Pool.Map(robots, zone => FirstOrder(cut[zone]));
        Trips trips = new(new StopTable(Map, problem.WholeMap.Sites, problem.Pool));
        orders = Annealed(Vectors.Of(robots, _ => 1), FirstTemperature);

        double[] measured = Stretches(orders, trips);
        changes = (long)(SecondLength * changes);
        progress = problem.BeginStage("balancing zones", changes);
        orders = Annealed(measured, SecondTemperature);
        return [.. orders.Select(order => ZoneOf(order, trips)).OrderBy(zone => zone.Sites[0])];

        int[][] Annealed(double[] stretches, double temperature)
        {
            TeamTours tours = new(trips, orders, weights, power, stretches);
            TeamTourAnnealer annealer = new(trips.Table, tours, problem.Options.Stay is null ? 2 : 1, Stream(1));
            annealer.Run(changes, temperature, progress, problem.Pool.Cancellation);
            return tours.Orders();
        }
    }

    private static int ChangesFor(int sites) =>
        Math.Max(Math.Min(ChangesPerSite * sites, MostChanges), LeastChangesPerSite * sites);

    // How much slower than its tour each zone's patrol is. Randomness costs the more, the more junctions a zone has.
    private double[] Stretches(int[][] orders, Trips trips)
    {
        int[] moving = [.. Enumerable.Range(0, robots).Where(zone => orders[zone].Length > 1)];
        SearchSettings settings = SearchSettings.Of(problem, MeasuringEffort * effort);
        IEnumerable<Zone> zones = moving.Select(zone => ZoneOf(orders[zone], trips));
        ZoneTask[] tasks = [.. zones.Select(zone => new ZoneTask(zone, zone.OwnBall(problem.Ball), settings))];
        FoundChain[] chains = problem.Tasks.Run(tasks, problem.Pool, done => problem.ReportShare("judging cuts", done));

        double[] stretches = Vectors.Of(robots, _ => 1);
        foreach ((int zone, ZoneTask task, FoundChain chain) in moving.Zip(tasks, chains))
        {
            double lap = trips.Length(orders[zone]) + orders[zone].Sum(problem.Conditions.DwellAt);
            double[] onTour = Vectors.Of(task.Zone.Map.Count, site => VisitGaps.EvenDelay(lap, task.Zone.Map, site));
            stretches[zone] = task.Ball.WorstCase(chain.Delays) / task.Ball.WorstCase(onTour);
        }
        return stretches;
    }

    /// <summary>
    /// The power whose mean is as sensitive to uneven laps as the ball's worst case. For delays with a relative spread
    /// σ, the worst case is 1 + zσ times their mean and the power mean 1 + (p − 1)σ²/2, so p is 1 + z/σ.
    /// </summary>
    private int PowerLike(Ball ball)
    {
        RandomStream random = Stream(2);
        double[] delays = Vectors.Of(ball.Count, _ => 1 + Spread * Math.Sqrt(12) * (random.NextDouble() - 0.5));
        double deviations = (ball.WorstCase(delays) - Weights.Mean(ball.Nominal, delays)) / Spread;
        return 1 + (int)Math.Round(deviations / Spread);
    }

    // A usual zone weighs 1. Each miss adds a whole lap to a wait of half a lap.
    private double[] WeightsFor(int power)
    {
        double Stretch(int site) => 1 + 2 * problem.Conditions.MissesAt(site);
        double WeightOf(int site) => Math.Max(problem.Ball.Nominal[site], LeastWeight / Map.Count);
        double[] weights = Vectors.Of(Map.Count, site => WeightOf(site) * Math.Pow(Stretch(site), power));
        double perZone = Vectors.Sum(weights) / robots;
        return Vectors.Of(Map.Count, site => weights[site] / perZone);
    }

    // Σ weight · lapᵖ is least where every zone has the same weight · lapᵖ. A site's time is its part of one long tour.
    private double[] Loads(double[] weights, int power)
    {
        double[] times = new double[Map.Count];
        foreach (Link link in problem.ReferenceTour().Links().Select(index => Map.Links[index]))
        {
            times[link.From] += link.Time / 2;
            times[link.To] += link.Time / 2;
        }
        return Vectors.Of(Map.Count, site => times[site] * Math.Pow(weights[site] / times[site], 1.0 / (power + 1)));
    }

    private int[] FirstOrder(int[] sites)
    {
        if (sites.Length == 1)
            return sites;
        StopTable table = new(Around(sites).Map, [.. Enumerable.Range(0, sites.Length)], problem.Pool.OneThread);
        TourSearch search = new(new Trips(table), Stream(3));
        int[] order = search.Run(KicksPerSite * sites.Length, ProgressCounter.Silent, problem.Pool.Cancellation);
        return Array.ConvertAll(order, stop => sites[stop]);
    }

    private Zone ZoneOf(int[] order, Trips trips)
    {
        if (order.Length == 1)
            return Around(order);
        int[] sites = [.. order.Order().Union(trips.Walk(order, problem.Pool.Cancellation))];
        return new Zone(Map.Part(sites), sites, order.Length, Shares: null);
    }

    private Zone Around(int[] sites) => Zone.Around(Map, sites, shares: null, problem.Options.Stay is not null);

    private RandomStream Stream(int purpose) => new(problem.Options.Seed, StreamKey, purpose);
}
