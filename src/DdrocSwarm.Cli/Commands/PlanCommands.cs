using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The commands that make a plan. They start no actors, so they start quickly.</summary>
internal static class PlanCommands
{
    public static ExitCode Plan(Call call)
    {
        Scenario scenario = call.OpenScenario();
        Problem problem = Single(call, scenario);
        OutputFolder folder = new(scenario, OutputFolder.Plans);
        return Deliver(call, scenario, problem, folder,
            Made(call, problem, folder, progress => Planner.Solve(problem.Map, problem.Options, progress, call.Cancellation)));
    }

    public static ExitCode Evaluate(Call call)
    {
        Scenario scenario = call.OpenScenario();
        if (scenario.Chain is null)
            throw new InputException("There is no chain to evaluate.", "Give a transition matrix with --chain FILE.");
        Problem problem = Single(call, scenario);
        Func<IProgress<PlanProgress>, Plan> evaluate = Evaluation(call, problem, scenario.Chain);
        OutputFolder folder = new(scenario, OutputFolder.Plans);
        return Deliver(call, scenario, problem, folder, Made(call, problem, folder, evaluate));
    }

    /// <summary>Reads a chain now, and returns the work of making its plan.</summary>
    public static Func<IProgress<PlanProgress>, Plan> Evaluation(Call call, Problem problem, string chain)
    {
        List<string> notes = [];
        SiteMap map = problem.Map.Separated(notes);
        Patrol patrol = ChainFile.Read(chain, map, problem.Options.Stay, notes, problem.Removed);
        return progress =>
        {
            Plan plan = Planner.Evaluate(map, patrol, problem.Options, progress, call.Cancellation);
            return plan with { Notes = [.. notes, .. plan.Notes] };
        };
    }

    /// <summary>The problem of a scenario that has one value for each option.</summary>
    public static Problem Single(Call call, Scenario scenario)
    {
        Problem problem = call.Read(scenario);
        return problem.Several is [var axis, ..] && axis.ToString().ToLowerInvariant() is var name
            ? throw new InputException($"There are several values for {name}, and a plan needs one.",
                "Give one, or compare them with 'ddroc sweep'.", scenario.PlaceOf(name))
            : problem;
    }

    /// <summary>Plans with progress on show. If that is interrupted, the best plan so far is written.</summary>
    public static Plan Made(Call call, Problem problem, OutputFolder folder, Func<IProgress<PlanProgress>, Plan> make)
    {
        try
        {
            Plan plan = call.Journal.Showing(meter => make(meter));
            call.Journal.Notes(plan.Notes);
            return plan with { Notes = [.. problem.Notes, .. plan.Notes] };
        }
        catch (PlanInterruptedException interruption) when (interruption.SoFar is { } soFar)
        {
            folder.Write(soFar with { Notes = [.. problem.Notes, .. soFar.Notes, "Planning was interrupted, and this is the best plan it had."] },
                finished: false);
            folder.Announce(call.Journal);
            throw;
        }
    }

    public static ExitCode Deliver(Call call, Scenario scenario, Problem problem, OutputFolder folder, Plan plan)
    {
        if (folder.HoldsRun && plan.Status != PlanStatus.Stopped)
            call.Journal.Notes(["The result and the report in the output folder are of the plan that this one replaces."]);
        folder.Write(plan, finished: plan.Status != PlanStatus.Stopped);
        call.Print(scenario, terminal => PlanSummary.Print(terminal, scenario.Name ?? scenario.InputName, plan), () => PlanFile.ToBytes(plan));
        folder.Announce(call.Journal);
        if (plan.Status != PlanStatus.Stopped)
            return ExitCode.Done;
        call.Journal.Fail(Text.Of($"The solver could not close the gap to {problem.Options.Gap:0.#e+0}. ")
            + "The plan's delays and bounds still hold; ask for a wider --gap to accept it.", null);
        return ExitCode.Unfinished;
    }
}
