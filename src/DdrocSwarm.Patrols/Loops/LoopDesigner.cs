using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Designs patrols that need no randomness. For the whole map it adds a search of closed walks to another
/// designer, and keeps the better result. On a map of a few thousand sites it searches only the walks.
/// </summary>
internal sealed class LoopDesigner(IPatrolDesigner chains) : IPatrolDesigner
{
    /// <summary>A walk must be better by more than rounding to replace the chain.</summary>
    private const double LeastGain = 1e-9;

    /// <summary>The smoothing of the saddle's adversary, as a share of the worst case.</summary>
    private const double SaddleWidth = 0.0005;

    // Between these sizes a longer search of walks does as well as a chain's design, in a third of the time.
    // On a still larger map it could try too few changes for each move.
    private const int MostSitesForChain = 1000;
    private const int MostSitesForWalkAlone = 5000;
    private const double EffortAlone = 3;

    /// <summary>Whether a fixed loop keeps the problem's rules.</summary>
    public static bool Suits(PlanningProblem problem) =>
        problem.Kind is PatrolKind.Heading or PatrolKind.Memory
        && problem is { Shares: null, Options: { Randomness: 0, Catch: null, Memory: null } };

    public IZoneEstimator EstimatorFor(PlanningProblem problem) => chains.EstimatorFor(problem);

    public Design Design(PlanningProblem problem, IReadOnlyList<Zone> zones, double effort, DesignProgress progress)
    {
        if (zones.Count > 1)
            return chains.Design(problem, zones, effort, progress);

        if (problem is not { Map.Count: > MostSitesForChain and <= MostSitesForWalkAlone, Ball.Limits: null })
            return Annealed(problem, chains.Design(problem, zones, effort, progress), effort, progress);

        Design tour = DesignOf(problem, problem.ReferenceTour().ToPatrol(), earlier: []);
        double rounds = 0;
        ReportRound(tour.Bounds, () => tour with { Stopped = true });
        return Annealed(problem, tour, EffortAlone * effort, ReportRound);

        void ReportRound(Bounds bounds, Func<Design?> soFar, DesignStatus? _ = null) =>
            progress(bounds, soFar, new DesignStatus(rounds++ / WalkSearch.MostRounds));
    }

    private static Design Annealed(PlanningProblem problem, Design design, double effort, DesignProgress progress)
    {
        WalkGraph graph = new(problem.Map, stay: null);
        bool[] everySite = [.. Enumerable.Repeat(true, problem.Map.Count)];
        WalkSearch search = new(graph, problem.Ball, everySite, problem.Options.Seed, effort, problem.Pool);
        ClosedWalk start = ClosedWalk.Through(graph, StartingSites(problem, design.Patrols[0]), robots: 1);
        search.Run([[start]], team =>
        {
            design = Better(problem, design, team.Walks[0].ToPatrol());
            Design soFar = design with { Stopped = true };
            progress(design.Bounds, () => soFar);
        });
        return design;
    }

    private static int[] StartingSites(PlanningProblem problem, Patrol chain) => Timetable.Fits(chain)
        ? [.. new Lap(chain).States.Select(state => chain.States[state])]
        : problem.ReferenceTour().Sites;

    private static Design Better(PlanningProblem problem, Design design, Patrol loop)
    {
        Design rival = DesignOf(problem, loop, design.Trace);
        return rival.Bounds.Upper < design.Bounds.Upper * (1 - LeastGain) ? rival : design;
    }

    private static Design DesignOf(PlanningProblem problem, Patrol loop, IEnumerable<Bounds> earlier)
    {
        Timetable timetable = new([loop], problem.Map.Clock, problem.Conditions);
        double[] delays = Vectors.Of(problem.Map.Count, timetable.Delay);
        Bounds bounds = new(problem.Ball.WorstCase(delays), null);
        double[] saddle = problem.Ball.Smoothed(delays, SaddleWidth * bounds.Upper).Adversary;
        return new Design([loop], bounds, saddle, [.. earlier, bounds], Stopped: false);
    }
}
