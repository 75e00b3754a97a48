using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>
/// The commands that use event-driven worlds: compare, and also run and simulate where the plan's figures do not apply.
/// </summary>
internal static class CompareCommands
{
    public static ExitCode Compare(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions();
        Plan plan = context.ReadPlan();
        CompareOptions options = OptionsOf(context, scenario, plan) with { Rules = new CompareOptions().Rules };
        NodeSettings? node = SimulationCommands.CoordinatorOf(scenario);
        OutputFolder folder = new(scenario, context.Log, OutputFolder.Comparisons);
        using CompareRun run = Prepare(context, scenario, plan, options, folder.CompareCheckpoint);
        using ActorHost host = new(context.Log, node);
        CompareResult result = Measure(context, scenario, host, run, folder.CompareCheckpoint);
        folder.Write("compare.csv", path => CompareFile.Write(plan, result, path));
        return WriteReport(context, scenario, folder, plan, result);
    }

    /// <summary>The options for a plan that is yet to be made, checked as far as they can be without it.</summary>
    public static CompareOptions OptionsOf(CommandContext context, Scenario scenario, Problem problem)
    {
        List<string> notes = [];
        ScenarioMap sites = new(problem.Map, problem.Removed);
        // The problem has already noted how the attack times were read.
        CompareOptions options = ScenarioEvents.Load(scenario, sites, notes) with
        {
            Attack = ScenarioEvents.Attack(scenario, sites, notes: []),
        };
        if (options.HasEvents)
            CompareChecks.Check(options, problem.Map, problem.Options.Robots);
        context.Log.Notes(notes);
        return options;
    }

    /// <summary>The options for a stored plan. A condition that is not given stays as the plan has it.</summary>
    public static CompareOptions OptionsOf(CommandContext context, Scenario scenario, Plan plan)
    {
        List<string> notes = [];
        ScenarioMap sites = new(plan.Map, Removed: []);
        CompareOptions options = ScenarioEvents.Load(scenario, sites, notes) with
        {
            Conditions = ScenarioConditions.Load(scenario, sites, notes, plan.Conditions),
            Attack = ScenarioEvents.Attack(scenario, sites, notes),
        };
        context.Log.Notes(notes);
        return options;
    }

    public static ExitCode MeasureNewPlan(
        CommandContext context,
        Scenario scenario,
        ActorHost host,
        OutputFolder folder,
        Plan plan,
        CompareOptions options)
    {
        bool isWritten = false;
        try
        {
            using CompareRun run = Prepare(context, scenario, plan, options, folder.Checkpoint);
            // An earlier plan stays with its result until there is a new result too.
            isWritten = !folder.HoldsRun;
            if (isWritten)
                folder.Write(plan, finished: true);
            context.Print(scenario, _ => PlanCommands.PrintSummary(context, scenario, plan), () => []);
            CompareResult result = Measure(context, scenario, host, run, folder.Checkpoint);
            if (!isWritten)
                folder.Write(plan, finished: true);
            return WriteResult(context, scenario, folder, plan, result);
        }
        catch (Exception error) when (!isWritten && error is not IOException)
        {
            // The plan may have taken long to make, and holds whatever became of its measuring.
            folder.Write(plan, finished: false);
            folder.Announce();
            throw;
        }
    }

    public static ExitCode MeasureStoredPlan(
        CommandContext context,
        Scenario scenario,
        NodeSettings? node,
        OutputFolder folder,
        Plan plan,
        CompareOptions options)
    {
        using CompareRun run = Prepare(context, scenario, plan, options, folder.Checkpoint);
        using ActorHost host = new(context.Log, node);
        return WriteResult(context, scenario, folder, plan, Measure(context, scenario, host, run, folder.Checkpoint));
    }

    private static CompareRun Prepare(
        CommandContext context, Scenario scenario, Plan plan, CompareOptions options, string checkpoint)
    {
        if (scenario.Placement == PlacementChoice.Robots)
        {
            throw new InputException(
                "Robots that react answer each other at every move, so they cannot be spread over workers.",
                "Use --placement replications.");
        }
        if (scenario.Adversary is not null || scenario.Rate is not null)
        {
            context.Log.Notes(["Under these conditions every site's delay is measured and no incident is drawn, "
                + "so --adversary and --rate have no effect."]);
        }
        options = options with { Checkpoint = checkpoint, Resume = scenario.Resume == true };
        return context.Log.WithStage(
            "preparing the worlds", tracker => new CompareRun(plan, options, context.Cancellation, tracker));
    }

    private static CompareResult Measure(
        CommandContext context, Scenario scenario, ActorHost host, CompareRun run, string checkpoint)
    {
        SimulationCommands.AnnounceStart(context, scenario, host, run.Resumed, checkpoint);
        CompareResult result;
        try
        {
            result = context.Log.WithStage("starting", tracker => Start(tracker).GetAwaiter().GetResult());
        }
        catch (Exception error) when (error is OperationCanceledException or SimulationException or IOException)
        {
            context.Log.Info($"The finished replications are kept in {checkpoint}. Add --resume to go on from them.");
            throw;
        }
        context.Log.Notes(result.Notes);
        context.Print(
            scenario,
            terminal => CompareSummary.Print(terminal, run.Plan, result),
            () => CompareFile.ToJson(run.Plan, result));
        return result;

        Task<CompareResult> Start(IProgress<SimulationProgress> progress) => host.Node is { } node
            ? node.CompareAsync(run, scenario.Workers ?? 1, progress, context.Cancellation)
            : run.RunAsync(host.System, run.Local, progress, context.Cancellation);
    }

    private static ExitCode WriteResult(
        CommandContext context, Scenario scenario, OutputFolder folder, Plan plan, CompareResult result)
    {
        folder.Write("result.json", path => CompareFile.WriteJson(plan, result, path));
        folder.Write("sites.csv", path => CompareFile.WriteSites(plan, result.Patrols[0], path));
        return WriteReport(context, scenario, folder, plan, result);
    }

    private static ExitCode WriteReport(
        CommandContext context, Scenario scenario, OutputFolder folder, Plan plan, CompareResult result)
    {
        string title = SimulationCommands.TitleOf(scenario);
        folder.Write("report.html", path => CompareFile.WriteReport(plan, result, title, path));
        folder.Announce();
        return ExitCode.Done;
    }
}
