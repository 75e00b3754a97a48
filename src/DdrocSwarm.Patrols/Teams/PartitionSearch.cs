using System.Collections.Immutable;
using System.Runtime.InteropServices;
using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Finds a cut into one zone a robot with a low robust objective. Several seeded cuts are improved by local moves against quick
/// estimates of each zone's delays; the best are then judged by real designs, which on a small map guide further moves.
/// </summary>
internal sealed class PartitionSearch(PlanningProblem problem, int robots)
{
    private const int Restarts = 8, Finalists = 3;

    private readonly SiteMap _twoWay = problem.Map.TwoWay().WithClock(Clock.Steps);
    private readonly bool _byTours = problem.Kind == PatrolKind.Heading || ReversibleDesign.Obstacle(problem.Map) is not null;

    public Zone[] Run()
    {
        int sites = problem.Map.Count;
        double zoneSize = (double)sites / robots, moveCost = 40 * sites + (_byTours ? 8000 + 250 * zoneSize : 12000) * zoneSize;
        int restarts = moveCost > 2e7 ? 2 : Restarts, moves = robots == sites ? 0 : (int)Math.Clamp(Math.Min(12 * sites, 3e9 / moveCost), 100, 5000);
        (int[][] Cut, double Score)[] found = problem.Pool.Map(restarts, restart =>
        {
            MapPartitioner cutter = new(_twoWay, new RandomStream(problem.Options.Seed, 2, restart));
            Dictionary<string, double[]> known = [];
            return Improve(cutter, cutter.Fresh(robots), moves, cut => Estimate(cut, known));
        });
        problem.Report("judging cuts", 0, null);

        int[][][] finalists =
            [.. found.OrderBy(entry => entry.Score).DistinctBy(entry => entry.Score).Take(sites > 1000 ? 1 : Finalists).Select(entry => entry.Cut)];
        int trials = problem.Kind == PatrolKind.Reversible && sites <= 120 ? Math.Min(moves, 3000 / sites) : 0;
        if (finalists.Length > 1 || trials > 0)
        {
            finalists = [problem.Pool.Map(finalists.Length, k =>
                Improve(new MapPartitioner(_twoWay, new RandomStream(problem.Options.Seed, 3, k)), finalists[k], trials, Designed)).MinBy(entry => entry.Score).Cut];
        }
        return Zones([.. finalists[0].OrderBy(zone => zone[0])]);
    }

    private (int[][] Cut, double Score) Improve(MapPartitioner cutter, int[][] cut, int moves, Func<int[][], (double Score, int Worst)> judge)
    {
        (double score, int worst) = judge(cut);
        for (int move = 0; move < moves; move++)
        {
            problem.Pool.Cancellation.ThrowIfCancellationRequested();
            if (cutter.Vary(cut, worst) is { } varied && judge(varied) is var verdict && verdict.Score <= score)
                (cut, score, worst) = (varied, verdict.Score, verdict.Worst);
        }
        return (cut, score);
    }

    private (double Score, int Worst) Estimate(int[][] cut, Dictionary<string, double[]> known)
    {
        double[] delays = new double[problem.Map.Count];
        if (known.Count * (delays.Length / cut.Length) > 2_000_000)
            known.Clear();
        foreach (int[] zone in cut)
        {
            string key = new(MemoryMarshal.Cast<int, char>(zone));
            double[] own = known.GetValueOrDefault(key) ?? (known[key] = Estimate(ZoneOf(zone)));
            for (int k = 0; k < zone.Length; k++)
                delays[zone[k]] = own[k];
        }
        // The worst case ignores all but a few zones. A little of the mean square lets the others even out, and so make room.
        double spread = Math.Sqrt(Weights.Mean(problem.Ball.Nominal, Vectors.Times(delays, delays)));
        ImmutableArray<double> adversary = problem.Ball.WorstDistribution(delays);
        return (Weights.Mean(adversary, delays) + 0.2 * spread, Enumerable.Range(0, cut.Length).MaxBy(z => cut[z].Sum(site => adversary[site] * delays[site])));
    }

    // Half a quick tour, or the Metropolis-Hastings chain. A zone that borrows through sites is charged a tenth more, so clean cuts are preferred.
    private double[] Estimate(Zone zone)
    {
        double stay = problem.Options.Stay ?? 1;
        if (!_byTours && zone.Map.Count > 1)
        {
            Patrol chain = problem.Options.Stay is null ? Walks.Random(zone.Map) : Walks.Metropolis(zone.Map, zone.Shares, stay)!;
            return SoloDelays.Of(chain, zone.Map.Count, zone.Map.Clock);
        }
        double lap = zone.Map.Count == 1 ? stay : new Tours(zone.Map, problem.Pool.OneThread).RoughLength() * (zone.Owned < zone.Map.Count ? 1.1 : 1);
        return Vectors.Of(zone.Owned, _ => lap / 2 - (zone.Map.Clock == Clock.Steps ? 0.5 : 0));
    }

    private (double Score, int Worst) Designed(int[][] cut)
    {
        try
        {
            Design design = (problem with { Options = problem.Options with { Gap = 1e-3, Method = SolveMethod.Newton }, Pool = problem.Pool.OneThread, Progress = null })
                .Design(Zones(cut), "", effort: 0.125);
            return (design.Bounds.Upper, Enumerable.Range(0, cut.Length).MaxBy(z => cut[z].Sum(site => design.Saddle[site])));
        }
        catch (InputException)
        {
            // The visit shares cannot be kept in some zone of this cut.
            return (double.PositiveInfinity, 0);
        }
    }

    private Zone[] Zones(int[][] cut) => [.. cut.Select(ZoneOf)];

    private Zone ZoneOf(int[] sites) => Zone.Around(problem.Map, sites, problem.Shares, mayStand: problem.Options.Stay is not null);
}
