using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>The commands that make a plan. Without --listen they start no actors, so they start quickly.</summary>
internal static class PlanCommands
{
    public static ExitCode Plan(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        Problem problem = ReadSingleProblem(context, scenario);
        if (!ClusterPlanning.IsAskedFor(context, scenario))
            return Plan(context, scenario, problem);
        ClusterPlanning.RequireTasks(problem);
        return ClusterPlanning.RunCommand(context, scenario, onWorkers => Plan(onWorkers, scenario, problem));
    }

    public static ExitCode Evaluate(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        if (scenario.Chain is null)
            throw new InputException("There is no chain to evaluate.", "Give a transition matrix with --chain FILE.");
        Problem problem = ReadSingleProblem(context, scenario);
        Func<IProgress<PlanProgress>, Plan> evaluate = PrepareEvaluation(context, problem, scenario.Chain);
        OutputFolder folder = new(scenario, context.Log, OutputFolder.Plans);
        Plan plan = PlanWithProgress(context, problem, folder, evaluate);
        return WriteAndPrint(context, scenario, problem, folder, plan);
    }

    /// <summary>Reads a chain now, and returns the work of making its plan.</summary>
    public static Func<IProgress<PlanProgress>, Plan> PrepareEvaluation(
        CommandContext context, Problem problem, string chain)
    {
        List<string> notes = [];
        SiteMap map = problem.Map.Separated(notes);
        Patrol patrol = context.Log.WithStage(
            "reading the chain", _ => ChainFile.Read(chain, map, problem.Options.Stay, notes, problem.Removed));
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
        if (problem.Several is not [var axis, ..])
            return problem;
        string name = axis.ToString().ToLowerInvariant();
        throw new InputException(
            $"There are several values for {name}, and a plan needs one.",
            "Give one, or compare them with 'ddroc sweep'.",
            scenario.PlaceOf(name));
    }

    /// <summary>Plans with progress on show. If that is interrupted, the best plan so far is written.</summary>
    public static Plan PlanWithProgress(
        CommandContext context, Problem problem, OutputFolder folder, Func<IProgress<PlanProgress>, Plan> makePlan)
    {
        try
        {
            Plan plan = context.WithPlanningProgress(tracker => makePlan(tracker));
            context.Log.Notes(plan.Notes);
            return plan with { Notes = [.. problem.Notes, .. plan.Notes] };
        }
        catch (PlanInterruptedException interruption) when (interruption.SoFar is { } soFar)
        {
            const string Note = "Planning was interrupted, and this is the best plan it had.";
            folder.Write(soFar with { Notes = [.. problem.Notes, .. soFar.Notes, Note] }, finished: false);
            context.Log.Info(DescribeKept(soFar));
            folder.Announce();
            throw;
        }
    }

    /// <summary>Writes a plan and prints its summary. The exit code says whether it is all that was asked.</summary>
    public static ExitCode WriteAndPrint(
        CommandContext context, Scenario scenario, Problem problem, OutputFolder folder, Plan plan)
    {
        bool finished = IsAllThatWasAsked(plan);
        if (folder.HoldsRun && finished)
        {
            context.Log.Notes(
                ["The result and the report in the output folder are of the plan that this one replaces."]);
        }
        folder.Write(plan, finished);
        context.Print(scenario, _ => PrintSummary(context, scenario, plan), () => PlanFile.ToBytes(plan));
        folder.Announce();
        if (finished)
            return ExitCode.Done;
        context.Log.Error(WhatFellShort(plan, problem.Options));
        return ExitCode.Unfinished;
    }

    /// <summary>Prints a plan for people, and what to run instead if a baseline beats it.</summary>
    public static void PrintSummary(CommandContext context, Scenario scenario, Plan plan)
    {
        PlanSummary.Print(context.Terminal, scenario.Name ?? scenario.InputName, plan);
        new PlanAdvice(plan, context.Request, scenario).Print(context.Terminal);
    }

    /// <summary>False if the solver did not close its gap, or the chance asked for was not reached.</summary>
    public static bool IsAllThatWasAsked(Plan plan) =>
        plan.Status != PlanStatus.Stopped && plan.Catch?.Shortfall is null;

    private static ExitCode Plan(CommandContext context, Scenario scenario, Problem problem)
    {
        OutputFolder folder = new(scenario, context.Log, OutputFolder.Plans);
        Plan plan = PlanWithProgress(context, problem, folder, Solve);
        return WriteAndPrint(context, scenario, problem, folder, plan);

        Plan Solve(IProgress<PlanProgress> progress) =>
            Planner.SolveOn(context.Tasks, problem.Map, problem.Options, progress, context.Cancellation);
    }

    // The progress lines give estimates, of a chain that need not be the one kept.
    private static string DescribeKept(Plan plan)
    {
        string robots = ConsoleFormat.Count(plan.Robots, "robot");
        string delay = ConsoleFormat.Time(plan.WorstCase, plan.Map.Clock);
        string intruder = plan.Catch is { } stated ? $", and the intruder {PlanText.HowOftenMet(stated.Chance)}" : "";
        return $"The plan that is kept, for {robots}, has a worst case of {delay}{intruder}.";
    }

    private static string WhatFellShort(Plan plan, PlanOptions options)
    {
        if (plan.Catch?.Shortfall is { } shortfall)
            return $"{shortfall.Cause} {shortfall.Remedy} The best plan found is kept, and its figures hold.";
        string cause = Text.Of($"The solver could not close the gap to {options.Gap:0.#e+0}.");
        return $"{cause} The plan's delays and bounds still hold; ask for a wider --gap to accept it.";
    }
}
