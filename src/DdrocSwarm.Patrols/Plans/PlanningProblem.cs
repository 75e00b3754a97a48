using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>A planning problem with every default settled and every option checked.</summary>
internal sealed record PlanningProblem(SiteMap Map, Ball Ball, PatrolKind Kind, double[]? Shares, PlanOptions Options, ComputeThreadPool Pool, IProgress<PlanProgress>? Progress)
{
    public static PlanningProblem From(SiteMap map, PlanOptions options, List<string> notes, IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        if (map.Count < 2)
            throw new InputException("The map has only one site, so there is nothing to patrol.", "Give at least two sites and a link between them.");
        options.Check(map);
        Phases.Check(options.Breakdowns, options.Robots);
        map.RequireConnected();
        map = map.Separated(notes);
        if (map.Clock == Clock.Steps && options.Stay is not (null or 1))
        {
            notes.Add("In steps a stay takes 1 like every move, so its time is not used.");
            options = options with { Stay = 1 };
        }
        PatrolKind kind = options.Kind ?? (map.Clock == Clock.Steps && ReversibleDesign.Obstacle(map) is null ? PatrolKind.Reversible : PatrolKind.Heading);
        Visits visits = options.Visits ?? (kind == PatrolKind.Reversible ? Visits.Uniform : Visits.Free);
        return new PlanningProblem(map, options.BallFor(map), kind, visits.SharesOn(map), options, new ComputeThreadPool(options.Threads, cancellation), progress);
    }

    public void Report(string stage, int step, Bounds? bounds) => Progress?.Report(new PlanProgress(stage, step, bounds));

    /// <summary>The chains for some zones. An effort below 1 shortens a local search.</summary>
    public Design Design(IReadOnlyList<Zone> zones, string stage, double effort = 1, Action<Func<Design?>>? keep = null)
    {
        int step = 0;
        Report(stage, step, null);
        return Kind == PatrolKind.Reversible
            ? ReversibleDesign.Solve(zones, Ball, Options, Pool, Step)
            : LocalDesigner.Solve(zones, Ball, Kind, Options, effort, Pool, Step);

        void Step(Bounds bounds, Func<Design?> soFar)
        {
            keep?.Invoke(soFar);
            Report(stage, ++step, bounds);
        }
    }
}
