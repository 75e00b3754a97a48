namespace DdrocSwarm.Patrols;

/// <summary>The options that a search for a directed or heading chain depends on.</summary>
/// <param name="Kind">The family of chains.</param>
/// <param name="Randomness">The floor on randomness.</param>
/// <param name="Stay">The time of a stay, or null for no stays.</param>
/// <param name="Seed">Fixes the starts.</param>
/// <param name="Effort">Below 1 it shortens the search.</param>
internal sealed record SearchSettings(PatrolKind Kind, double Randomness, double? Stay, long Seed, double Effort)
{
    public static SearchSettings Of(PlanningProblem problem, double effort) =>
        new(problem.Kind, problem.Options.Randomness, problem.Options.Stay, problem.Options.Seed, effort);
}
