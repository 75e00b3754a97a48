using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Designs directed or heading chains by local search. The problem is not convex: nothing is certified.
/// </summary>
internal sealed class LocalDesigner : IPatrolDesigner
{
    private const int JointEvaluations = 200;
    private const int LeastJointEvaluations = 20;

    public IZoneEstimator EstimatorFor(PlanningProblem problem) =>
        problem.Kind == PatrolKind.Heading || problem.Map.FirstAsymmetricLink() is not null
            ? new TourEstimator(problem)
            : new RandomWalkEstimator(problem);

    public Design Design(PlanningProblem problem, IReadOnlyList<Zone> zones, double effort, DesignProgress progress)
    {
        ZoneLayout layout = new(problem, zones);
        List<Bounds> trace = [];
        CandidateChain[] chains;
        if (zones.Count == 1 && layout.Moving.Length == 1)
        {
            MultiStartSearch search = new(zones[0], layout.Ball, problem.Kind, problem.Options, effort, problem.Pool);
            chains = [search.Run(Report)];
        }
        else
        {
            chains = problem.Pool.Map(layout.Moving.Length, z => DesignAlone(problem, layout.Moving[z], effort / 2));
            if (chains.Length > 0)
                chains = DesignTogether(problem, layout, chains, effort);
        }

        double[] delays = layout.Delays(chains.Select(chain => chain.Delays));
        double worstCase = layout.Ball.WorstCase(delays);
        if (zones.Count > 1)
            Report(worstCase, () => null);
        Patrol[] patrols = layout.Patrols(chains.Select(chain => chain.Patrol));
        double[] saddle = layout.Saddle(delays, MultiStartSearch.Widths[^1]);
        return new Design(patrols, new Bounds(worstCase, null), saddle, trace, Stopped: false);

        void Report(double reached, Func<CandidateChain?> soFar)
        {
            trace.Add(new Bounds(reached, null));
            progress(trace[^1], () => soFar() is { } chain ? Interrupted(chain) : null);
        }

        Design Interrupted(CandidateChain chain) =>
            new([chain.Patrol.OnSites(zones[0].Sites)], trace[^1], [], trace, Stopped: true);
    }

    private static CandidateChain DesignAlone(PlanningProblem problem, Zone zone, double effort)
    {
        Ball own = zone.OwnBall(problem.Ball);
        return new MultiStartSearch(zone, own, problem.Kind, problem.Options, effort, problem.Pool.OneThread).Run(null);
    }

    // Each zone was designed as if the adversary were shut in with it. Now they face him together.
    private static CandidateChain[] DesignTogether(
        PlanningProblem problem, ZoneLayout layout, CandidateChain[] alone, double effort)
    {
        CancellationToken cancellation = problem.Pool.Cancellation;
        ChainFamily[] families = [.. alone.Select(chain => chain.Family)];
        DelayObjective objective = new(families, layout.Moving, layout.StandingDelays, layout.Ball);
        ChainOptimizer optimizer = new(families, [.. alone.Select(chain => chain.Fractions)], objective, cancellation);
        foreach (double width in MultiStartSearch.Widths.Skip(1))
            optimizer.RunStage(width, (int)(JointEvaluations * effort) + LeastJointEvaluations);

        CandidateChain[] together = problem.Pool.Map(alone.Length, z =>
        {
            Zone zone = layout.Moving[z];
            Ball own = zone.OwnBall(problem.Ball);
            return CandidateChain.Near(families[z], optimizer.Fractions[z], zone, own, cancellation) ?? alone[z];
        });
        return WorstCase(together) < WorstCase(alone) ? together : alone;

        double WorstCase(CandidateChain[] chains) =>
            layout.Ball.WorstCase(layout.Delays(chains.Select(chain => chain.Delays)));
    }
}
