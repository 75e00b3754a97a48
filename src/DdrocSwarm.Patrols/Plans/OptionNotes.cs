using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Tells the user which defaults the planner chose and which options it has no use for.</summary>
internal static class OptionNotes
{
    private static readonly PlanOptions Defaults = new();

    public static IEnumerable<string> For(PlanningProblem problem)
    {
        PlanOptions options = problem.Options;
        bool isReversible = problem.Kind == PatrolKind.Reversible;
        if (options.Kind is null && problem.Kind != PatrolKind.Memory && !problem.IsSpaced)
            yield return WhyThisKind(problem);
        if (isReversible && options.Randomness != PlanOptions.DefaultRandomness)
            yield return "Randomness is for directed and heading patrols, so it is not used.";
        if (!isReversible && (options.Method != Defaults.Method || options.Gap != Defaults.Gap))
            yield return "The method and the gap are for reversible patrols, so they are not used.";
        bool hasOneMethod = problem.Ball.Kind is BallKind.Transport or BallKind.ChiSquare;
        if (isReversible && hasOneMethod && options.Method != Defaults.Method)
            yield return $"A {problem.Ball.Kind.Name()} ball is solved in one way only, so the method is not used.";
        bool neverStays = problem.Kind == PatrolKind.Heading && !problem.IsSpaced;
        if (neverStays && options.Stay is { } stay && stay != Defaults.Stay)
        {
            yield return "A heading patrol never stays, so the time of a stay counts only in baselines and for a robot "
                + "with one site. Give any inspection time with --dwell.";
        }
        IEnumerable<int> waypoints = Enumerable.Range(0, problem.Map.Count).Where(site => !problem.Ball.CanOccur(site));
        if (problem.Conditions.Dwell is [> 0] && waypoints.Any())
            yield return "The dwell holds at waypoints too. To drive through those, give --dwell a file of times.";
    }

    private static string WhyThisKind(PlanningProblem problem)
    {
        if (problem.Kind == PatrolKind.Reversible)
            return "The patrol is reversible, because the map is two-way and in steps.";
        string reason = problem.Map.Clock == Clock.Seconds ? "is in seconds" : "has one-way links";
        return $"The patrol keeps its heading, because the map {reason}.";
    }
}
