using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>The whole plan for one point of a sweep.</summary>
internal sealed record SweepPointTask(SiteMap Map, PlanOptions Options) : IPlanTask<Plan>
{
    public Plan Run(ComputeThreadPool pool, Action<double> onShare) =>
        Planner.Solve(Map, Options with { Threads = pool.Threads }, new DesignShare(onShare), pool.Cancellation);
}

/// <summary>The plan for one size of fleet, as a <see cref="FleetSizeSearch"/> makes it.</summary>
internal sealed record FleetSizeTask(SiteMap Map, PlanOptions Options, int Robots) : IPlanTask<Plan>
{
    public Plan Run(ComputeThreadPool pool, Action<double> onShare)
    {
        PlanOptions options = Options with { Threads = pool.Threads };
        PlanningProblem problem = PlanningProblem.From(Map, options, [], new DesignShare(onShare), pool.Cancellation);
        return new FleetSizeSearch(problem, Planner.DesignerFor(problem)).PlanFor(Robots);
    }
}

/// <summary>Takes the share done of a plan's design, which is most of its work, for that of the whole plan.</summary>
file sealed class DesignShare(Action<double> onShare) : IProgress<PlanProgress>
{
    /// <summary>Another design or a proof may still follow.</summary>
    private const double MostShare = 0.9;

    public void Report(PlanProgress value)
    {
        if (value is { Bounds: not null, Done: { } done })
            onShare(MostShare * done);
    }
}
