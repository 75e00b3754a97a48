namespace DdrocSwarm.Patrols;

/// <summary>Makes plans of chains, with the team's delays worked out from the chains themselves.</summary>
internal static class PlanAssembler
{
    /// <summary>The most multiplications to spend on a team's exact delays in steps: about half a minute.</summary>
    public const double ExactWork = 3e11;

    public static Plan Assemble(PlanningProblem problem, Patrol[] patrols, PlanStatus status)
    {
        ITeamModel team = TeamModel.For(patrols, problem.Map, problem.Pool.Cancellation);
        (double[] delays, double error) = team.Delays(ExactWork, problem.Pool);
        List<string> notes = [];
        if (error > 0)
        {
            notes.Add(
                Text.Of($"Where robots share a site, its delay comes from a time grid and is within {100 * error}%."));
        }
        if (patrols.Any(Timetable.IsSharedLoop) && problem.Conditions.Jitter == 0)
        {
            notes.Add("Robots on one fixed loop keep the spacing they start with, and these delays are the mean over "
                + "random starts. Started together they are no better than one; ddroc route spreads them out.");
        }
        return new Plan(problem.PlainMap, problem.Ball.WithLimits(null), [.. patrols], [.. delays], status)
        {
            Conditions = problem.Conditions,
            DelayError = error,
            Notes = [.. notes],
        };
    }

    /// <summary>The plan of a design whose chains have been given their robots.</summary>
    public static Plan Assemble(PlanningProblem problem, Patrol[] patrols, Design design)
    {
        Plan plan = Assemble(problem, patrols, design.Stopped ? PlanStatus.Stopped : PlanStatus.Local);
        return plan with
        {
            Kind = problem.Kind,
            Randomness = problem.Kind == PatrolKind.Reversible ? null : problem.Options.Randomness,
            Saddle = [.. design.Saddle],
            Trace = [.. design.Trace],
        };
    }
}
