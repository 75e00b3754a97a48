using System.Collections.Immutable;
using System.Runtime.InteropServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Finds a good cut of the map into one zone a robot. Several seeded cuts are improved by local changes against quick
/// estimates. The best are then judged by real designs, which on a small map guide further changes. Where robots go
/// round their zones on a larger map, <see cref="TourZones"/> mostly does better.
/// </summary>
internal sealed class PartitionSearch(PlanningProblem problem, IPatrolDesigner designer, int robots, double effort)
{
    private const int Restarts = 8;
    private const int Finalists = 3;

    // Work is in about nanoseconds. Where one change costs more than this, there is time for only two restarts.
    private const double CostlyChange = 2e7;
    private const double WorkPerRestart = 3e9;
    private const double WorkPerSiteAndChange = 40;

    // A dozen changes a site settle a cut, within these limits.
    private const int ChangesPerSite = 12;
    private const int LeastChanges = 100;
    private const int MostChanges = 5000;

    /// <summary>On a larger map one more real design costs more than choosing among finalists gains.</summary>
    private const int MostSitesForFinalists = 1000;

    // Only small reversible designs are quick enough to guide changes; so many sites are designed in all.
    private const int MostSitesForDesignedChanges = 120;
    private const int SitesDesignedForChanges = 3000;

    // A design that only ranks cuts can be rough.
    private const double RankingEffort = 0.125;
    private const double RankingGap = 1e-3;

    /// <summary>The worst case ignores all but a few zones. A little of the mean square evens out the rest.</summary>
    private const double MeanSquareWeight = 0.2;

    // On a large map the annealed zones gain far more than a full design would add.
    private const int MostSitesForFullDesign = 2000;
    private const double ShorterDesign = 0.4;

    private const int MostCachedCosts = 2_000_000;

    private readonly SiteMap _twoWay = problem.Map.TwoWay().WithClock(Clock.Steps);
    private readonly IZoneEstimator _estimator = designer.EstimatorFor(problem);

    /// <summary>The effort for the design of the zones that <see cref="Run"/> finds.</summary>
    public double DesignEffort =>
        SuitsTours && SitesAreAlike && problem.Map.Count > MostSitesForFullDesign ? ShorterDesign * effort : effort;

    private bool SuitsTours => _estimator is TourEstimator && TourZones.Suits(problem, robots);

    private bool SitesAreAlike =>
        problem.Ball.Nominal.Distinct().Count() == 1 && problem.Conditions.Detection.Distinct().Count() <= 1;

    public Zone[] Run()
    {
        if (!SuitsTours)
            return SearchCuts();
        Zone[] ofTours = new TourZones(problem, robots, effort).Run();
        // Those zones answer to a stand-in for the ball, which can underrate a few sites that matter far more.
        return SitesAreAlike ? ofTours : new[] { SearchCuts(), ofTours }.MinBy(EstimatedScore)!;
    }

    private Zone[] SearchCuts()
    {
        int sites = problem.Map.Count;
        double workPerChange = WorkPerSiteAndChange * sites + _estimator.Work((double)sites / robots);
        int restarts = workPerChange > CostlyChange ? 2 : Restarts;
        double affordable = Math.Min(ChangesPerSite * sites, WorkPerRestart / workPerChange);
        int changes = robots == sites ? 0 : (int)Math.Clamp(affordable, LeastChanges, MostChanges);
        ProgressCounter progress = problem.BeginStage("cutting zones", restarts * (changes + 1));
        ScoredCut[] found = problem.Pool.Map(restarts, restart => SearchByEstimates(restart, changes, progress));

        IEnumerable<ScoredCut> ranked = found.OrderBy(entry => entry.Score).DistinctBy(entry => entry.Score);
        ScoredCut[] finalists = [.. ranked.Take(sites > MostSitesForFinalists ? 1 : Finalists)];
        int[][] best = SearchByDesigns(finalists, changes);
        return Zones([.. best.OrderBy(zone => zone[0])]);
    }

    private ScoredCut SearchByEstimates(int restart, int changes, ProgressCounter progress)
    {
        MapPartitioner partitioner = new(_twoWay, new RandomStream(problem.Options.Seed, 2, restart));
        Dictionary<string, double[]> cache = [];
        // A random cut is the less even, but may lead where no even one does.
        int[][] first = restart % 2 == 0
            ? partitioner.EvenCut(robots, problem.Pool.Cancellation)
            : partitioner.RandomCut(robots);
        return Improve(partitioner, first, changes, cut => ScoreByEstimates(cut, cache), progress);
    }

    private int[][] SearchByDesigns(ScoredCut[] finalists, int mostChanges)
    {
        int sites = problem.Map.Count;
        bool isQuick = problem.Kind == PatrolKind.Reversible && sites <= MostSitesForDesignedChanges;
        int changes = isQuick ? Math.Min(mostChanges, SitesDesignedForChanges / sites) : 0;
        if (finalists.Length == 1 && changes == 0)
            return finalists[0].Cut;
        ProgressCounter progress = problem.BeginStage("judging cuts", finalists.Length * (changes + 1));
        ScoredCut[] designed = problem.Pool.Map(finalists.Length, k =>
        {
            MapPartitioner partitioner = new(_twoWay, new RandomStream(problem.Options.Seed, 3, k));
            return Improve(partitioner, finalists[k].Cut, changes, ScoreByDesign, progress);
        });
        return designed.MinBy(entry => entry.Score)!.Cut;
    }

    private ScoredCut Improve(
        MapPartitioner partitioner, int[][] cut, int changes, Func<int[][], ScoredCut> score, ProgressCounter progress)
    {
        ScoredCut best = score(cut);
        progress.Add();
        for (int change = 0; change < changes; change++)
        {
            problem.Pool.Cancellation.ThrowIfCancellationRequested();
            progress.Add();
            if (partitioner.Vary(best.Cut, best.WorstZone) is not { } varied)
                continue;
            ScoredCut tried = score(varied);
            if (tried.Score <= best.Score)
                best = tried;
        }
        return best;
    }

    private ScoredCut ScoreByEstimates(int[][] cut, Dictionary<string, double[]> cache)
    {
        double[] costs = new double[problem.Map.Count];
        if (cache.Count * (costs.Length / cut.Length) > MostCachedCosts)
            cache.Clear();
        foreach (int[] zone in cut)
        {
            string key = new(MemoryMarshal.Cast<int, char>(zone));
            if (!cache.TryGetValue(key, out double[]? own))
                cache[key] = own = _estimator.Costs(ZoneOf(zone));
            for (int k = 0; k < zone.Length; k++)
                costs[zone[k]] = own[k];
        }
        return ScoreByCosts(cut, costs);
    }

    private double EstimatedScore(Zone[] zones)
    {
        double[] costs = new double[problem.Map.Count];
        foreach (Zone zone in zones)
        {
            foreach ((int site, double cost) in zone.Sites.Zip(_estimator.Costs(zone)))
                costs[site] = cost;
        }
        return ScoreByCosts([.. zones.Select(zone => zone.Sites[..zone.Owned])], costs).Score;
    }

    private ScoredCut ScoreByCosts(int[][] cut, double[] costs)
    {
        double rootMeanSquare = Math.Sqrt(Weights.Mean(_estimator.Ball.Nominal, Vectors.Times(costs, costs)));
        ImmutableArray<double> adversary = _estimator.Ball.WorstDistribution(costs);
        double worstCase = Weights.Mean(adversary, costs);
        double score = worstCase + _estimator.Ball.Penalty(worstCase, costs) + MeanSquareWeight * rootMeanSquare;
        return new ScoredCut(cut, score, HeaviestZone(cut, site => adversary[site] * costs[site]));
    }

    private ScoredCut ScoreByDesign(int[][] cut)
    {
        PlanOptions rough = problem.Options with { Gap = RankingGap, Method = SolveMethod.Newton };
        PlanningProblem ranking = problem with { Options = rough, Pool = problem.Pool.OneThread, Progress = null };
        try
        {
            Design design = designer.Design(ranking, Zones(cut), RankingEffort * effort, Design.Silent);
            return new ScoredCut(cut, design.Merit, HeaviestZone(cut, site => design.Saddle[site]));
        }
        catch (InputException)
        {
            // The visit shares cannot be kept in some zone of this cut.
            return new ScoredCut(cut, double.PositiveInfinity, 0);
        }
    }

    private static int HeaviestZone(int[][] cut, Func<int, double> weight) =>
        Enumerable.Range(0, cut.Length).MaxBy(zone => cut[zone].Sum(weight));

    private Zone[] Zones(int[][] cut) => [.. cut.Select(ZoneOf)];

    private Zone ZoneOf(int[] sites) =>
        Zone.Around(problem.Map, sites, problem.Shares, mayStand: problem.Options.Stay is not null);

    private sealed record ScoredCut(int[][] Cut, double Score, int WorstZone);
}
