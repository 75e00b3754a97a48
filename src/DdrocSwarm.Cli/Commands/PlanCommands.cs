using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The commands that make a plan. They start no actors, so they start quickly.</summary>
internal static class PlanCommands
{
    public static ExitCode Plan(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        Problem problem = ReadSingleProblem(context, scenario);
        OutputFolder folder = new(scenario, OutputFolder.Plans);
        return WriteAndPrint(context, scenario, problem, folder,
            PlanWithProgress(context, problem, folder, progress => Planner.Solve(problem.Map, problem.Options, progress, context.Cancellation)));
    }

    public static ExitCode Evaluate(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        if (scenario.Chain is null)
            throw new InputException("There is no chain to evaluate.", "Give a transition matrix with --chain FILE.");
        Problem problem = ReadSingleProblem(context, scenario);
        Func<IProgress<PlanProgress>, Plan> evaluate = PrepareEvaluation(context, problem, scenario.Chain);
        OutputFolder folder = new(scenario, OutputFolder.Plans);
        return WriteAndPrint(context, scenario, problem, folder, PlanWithProgress(context, problem, folder, evaluate));
    }

    /// <summary>Reads a chain now, and returns the work of making its plan.</summary>
    public static Func<IProgress<PlanProgress>, Plan> PrepareEvaluation(CommandContext context, Problem problem, string chain)
    {
        List<string> notes = [];
        SiteMap map = problem.Map.Separated(notes);
        Patrol patrol = ChainFile.Read(chain, map, problem.Options.Stay, notes, problem.Removed);
        return progress =>
        {
            Plan plan = Planner.Evaluate(map, patrol, problem.Options, progress, context.Cancellation);
            return plan with { Notes = [.. notes, .. plan.Notes] };
        };
    }

    /// <summary>The problem of a scenario that has one value for each option.</summary>
    public static Problem ReadSingleProblem(CommandContext context, Scenario scenario)
    {
        Problem problem = context.ReadProblem(scenario);
        return problem.Several is [var axis, ..] && axis.ToString().ToLowerInvariant() is var name
            ? throw new InputException($"There are several values for {name}, and a plan needs one.",
                "Give one, or compare them with 'ddroc sweep'.", scenario.PlaceOf(name))
            : problem;
    }

    /// <summary>Plans with progress on show. If that is interrupted, the best plan so far is written.</summary>
    public static Plan PlanWithProgress(CommandContext context, Problem problem, OutputFolder folder, Func<IProgress<PlanProgress>, Plan> make)
    {
        try
        {
            Plan plan = context.Log.WithProgress(tracker => make(tracker));
            context.Log.Notes(plan.Notes);
            return plan with { Notes = [.. problem.Notes, .. plan.Notes] };
        }
        catch (PlanInterruptedException interruption) when (interruption.SoFar is { } soFar)
        {
            folder.Write(soFar with { Notes = [.. problem.Notes, .. soFar.Notes, "Planning was interrupted, and this is the best plan it had."] },
                finished: false);
            folder.Announce(context.Log);
            throw;
        }
    }

    public static ExitCode WriteAndPrint(CommandContext context, Scenario scenario, Problem problem, OutputFolder folder, Plan plan)
    {
        if (folder.HoldsRun && plan.Status != PlanStatus.Stopped)
            context.Log.Notes(["The result and the report in the output folder are of the plan that this one replaces."]);
        folder.Write(plan, finished: plan.Status != PlanStatus.Stopped);
        context.Print(scenario, terminal => PlanSummary.Print(terminal, scenario.Name ?? scenario.InputName, plan), () => PlanFile.ToBytes(plan));
        folder.Announce(context.Log);
        if (plan.Status != PlanStatus.Stopped)
            return ExitCode.Done;
        context.Log.Error(Text.Of($"The solver could not close the gap to {problem.Options.Gap:0.#e+0}. ")
            + "The plan's delays and bounds still hold; ask for a wider --gap to accept it.", null);
        return ExitCode.Unfinished;
    }
}
