using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Designs directed or heading chains by local search. The problem is not convex: nothing is certified.
/// </summary>
internal sealed class LocalDesigner : IPatrolDesigner
{
    private const int JointEvaluations = 200;
    private const int LeastJointEvaluations = 20;

    /// <summary>About what share of a team's design goes to its zones one by one, for the progress report.</summary>
    private const double AloneShare = 0.7;

    public IZoneEstimator EstimatorFor(PlanningProblem problem) =>
        problem.Kind == PatrolKind.Heading || problem.Map.FirstAsymmetricLink() is not null
            ? new TourEstimator(problem)
            : new RandomWalkEstimator(problem);

    public Design Design(PlanningProblem problem, IReadOnlyList<Zone> zones, double effort, DesignProgress progress)
    {
        ZoneLayout layout = new(problem, zones);
        List<Bounds> trace = [];
        Func<Design?> latest = () => null;
        double done = 0;
        CandidateChain[] chains;
        if (zones.Count == 1 && layout.Moving.Length == 1)
        {
            SearchSettings settings = SearchSettings.Of(problem, effort);
            MultiStartSearch search = new(zones[0], layout.Ball, settings, problem.Pool, problem.Tasks);
            chains = [search.Run(ReportStage, ReportShare).Candidate];
        }
        else
        {
            chains = DesignAlone(problem, layout, effort / 2, share => ReportShare(AloneShare * share));
            if (chains.Length > 0)
                chains = DesignTogether(problem, layout, chains, effort, ReportJointShare);
        }

        double[] delays = layout.Delays(chains.Select(chain => chain.Delays));
        double worstCase = layout.Ball.WorstCase(delays);
        if (zones.Count > 1)
            ReportStage(worstCase, () => null);
        Patrol[] patrols = layout.Patrols(chains.Select(chain => chain.Patrol));
        double[] saddle = layout.Saddle(delays, SearchSchedule.Widths[^1]);
        return new Design(patrols, new Bounds(worstCase, null), saddle, trace, Stopped: false);

        void ReportStage(double reached, Func<FoundChain?> soFar)
        {
            trace.Add(new Bounds(reached, null));
            latest = () => soFar() is { } chain ? Interrupted(chain) : null;
            ReportShare(done);
        }

        void ReportShare(double share)
        {
            done = share;
            Bounds reached = trace is [.., var last] ? last : new Bounds(double.PositiveInfinity, null);
            progress(reached, latest, new DesignStatus(done));
        }

        void ReportJointShare(double share) => ReportShare(AloneShare + (1 - AloneShare) * share);

        Design Interrupted(FoundChain chain) =>
            new([chain.Patrol.OnSites(zones[0].Sites)], trace[^1], [], trace, Stopped: true);
    }

    private static CandidateChain[] DesignAlone(
        PlanningProblem problem, ZoneLayout layout, double effort, Action<double> onShare)
    {
        SearchSettings settings = SearchSettings.Of(problem, effort);
        ZoneTask[] tasks = [.. layout.Moving.Select(zone => new ZoneTask(zone, zone.OwnBall(problem.Ball), settings))];
        return [.. problem.Tasks.Run(tasks, problem.Pool, onShare).Select(found => found.Candidate)];
    }

    // Each zone was designed as if the adversary were shut in with it. Now they face him together.
    private static CandidateChain[] DesignTogether(
        PlanningProblem problem, ZoneLayout layout, CandidateChain[] alone, double effort, Action<double> onShare)
    {
        CancellationToken cancellation = problem.Pool.Cancellation;
        ChainFamily[] families = [.. alone.Select(chain => chain.Family)];
        DelayObjective objective = new(families, layout.Moving, layout.StandingDelays, layout.Ball);
        double[] widths = [.. SearchSchedule.Widths.Skip(1)];
        int evaluations = (int)(JointEvaluations * effort) + LeastJointEvaluations;
        double done = 0;
        ChainOptimizer optimizer = new(families, [.. alone.Select(chain => chain.Fractions)], objective, cancellation)
        {
            OnEvaluation = () => onShare(Math.Min(++done / (widths.Length * evaluations), 1)),
        };
        foreach (double width in widths)
            optimizer.RunStage(new DescentStage(width, evaluations));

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
