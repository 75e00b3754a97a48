using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>The commands that put a plan on the actors.</summary>
internal static class SimulationCommands
{
    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.OpenScenario();
        Problem problem = PlanCommands.ReadSingleProblem(context, scenario);
        SimulationOptions options = OptionsOf(context, scenario, problem.Map, problem.Removed);
        CompareOptions measuring = CompareCommands.OptionsOf(context, scenario, problem);
        NodeSettings? node = CoordinatorOf(scenario);
        Func<IProgress<PlanProgress>, Plan>? evaluate =
            scenario.Chain is null ? null : PlanCommands.PrepareEvaluation(context, problem, scenario.Chain);
        OutputFolder folder = new(scenario, context.Log, [.. OutputFolder.Plans, .. OutputFolder.Results]);
        using ActorHost host = new(context.Log, node);
        Plan plan = ClusterPlanning.On(host, context, scenario, MakePlan);
        if (!PlanCommands.IsAllThatWasAsked(plan))
            return PlanCommands.WriteAndPrint(context, scenario, problem, folder, plan);
        if (!measuring.AreThoseOf(plan))
            return CompareCommands.MeasureNewPlan(context, scenario, host, folder, plan, measuring);

        if (options.Resume)
            plan = ResumedPlan.For(plan, problem.Options, folder, options, context.Log);
        // A checkpoint of another run is refused here, before that run's plan is replaced.
        using SimulationRun run = PrepareOrKeepPlan(context, folder, plan, options);
        // An earlier plan stays with its result until there is a new result too.
        bool holdsEarlierRun = folder.HoldsRun;
        if (!holdsEarlierRun)
            folder.Write(plan, finished: true);
        context.Print(scenario, _ => PlanCommands.PrintSummary(context, scenario, plan), () => []);
        return SimulateAndWrite(context, scenario, host, run, folder, writesPlan: holdsEarlierRun);

        Plan MakePlan(CommandContext planning) => PlanCommands.PlanWithProgress(
            planning, problem, folder, evaluate ?? (progress => Design(planning, progress)));

        Plan Design(CommandContext planning, IProgress<PlanProgress> progress) => host.Simulator
            .PlanOnAsync(planning.Tasks, problem.Map, problem.Options, progress, planning.Cancellation)
            .GetAwaiter()
            .GetResult();
    }

    public static ExitCode Simulate(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions();
        Plan plan = context.ReadPlan();
        SimulationOptions options = OptionsOf(context, scenario, plan.Map, removed: []);
        CompareOptions measuring = CompareCommands.OptionsOf(context, scenario, plan);
        NodeSettings? node = CoordinatorOf(scenario);
        OutputFolder folder = new(scenario, context.Log, OutputFolder.Results);
        if (!measuring.AreThoseOf(plan))
            return CompareCommands.MeasureStoredPlan(context, scenario, node, folder, plan, measuring);
        using SimulationRun run = Prepare(context, folder, plan, options);
        using ActorHost host = new(context.Log, node);
        return SimulateAndWrite(context, scenario, host, run, folder, writesPlan: false);
    }

    /// <summary>A node's settings with the scenario's time limits.</summary>
    public static NodeSettings Timed(NodeSettings node, Scenario scenario)
    {
        if (scenario.WorkerTimeout is { } wait)
            node = node with { WorkerTimeout = TimeSpan.FromSeconds(wait) };
        if (scenario.GiveUpAfter is { } silence)
            node = node with { GiveUpAfter = TimeSpan.FromSeconds(Math.Max(silence, 1)) };
        return node;
    }

    public static MutualTls? Tls(Scenario scenario) =>
        MutualTls.FromFiles(scenario.TlsCertificate, scenario.TlsKey, scenario.TlsAuthority);

    public static string TitleOf(Scenario scenario) => scenario.Name ?? scenario.InputName;

    private static SimulationRun Prepare(
        CommandContext context, OutputFolder folder, Plan plan, SimulationOptions options)
    {
        options = options with { Checkpoint = folder.Checkpoint };
        return context.Log.WithStage(
            "working out the theory", _ => new SimulationRun(plan, options, context.Cancellation));
    }

    // Some options can be refused only once there is a plan, and that may have taken minutes to design.
    private static SimulationRun PrepareOrKeepPlan(
        CommandContext context, OutputFolder folder, Plan plan, SimulationOptions options)
    {
        try
        {
            return Prepare(context, folder, plan, options);
        }
        catch (InputException) when (!options.Resume)
        {
            folder.Write(plan, finished: false);
            folder.Announce();
            throw;
        }
    }

    private static SimulationOptions OptionsOf(
        CommandContext context, Scenario scenario, SiteMap map, IReadOnlyCollection<string> removed)
    {
        List<string> notes = [];
        SimulationOptions usual = new();
        SimulationOptions options = new()
        {
            Seed = scenario.Seed ?? usual.Seed,
            Adversaries = scenario.Adversary is { } names ? [.. names.Select(AdversaryOf)] : usual.Adversaries,
            Precision = scenario.Precision ?? usual.Precision,
            Replications = scenario.Replications,
            Horizon = scenario.Horizon,
            Rate = scenario.Rate,
            Threads = scenario.Threads ?? usual.Threads,
        };
        options.Check(map.Count);
        context.Log.Notes(notes);
        return options with { Resume = scenario.Resume == true };

        Adversary AdversaryOf(string name) => Adversary.Named(name)
            ?? Adversary.FromWeights(Path.GetFileName(name), WeightsFile.Read(name, map, notes, removed));
    }

    /// <summary>The settings of a cluster's coordinator, or null for a run on this machine alone.</summary>
    public static NodeSettings? CoordinatorOf(Scenario scenario)
    {
        if (scenario.Listen is not null)
            return Timed(NodeSettings.ForCoordinator(scenario.Listen, Tls(scenario)), scenario);
        bool needsCluster = scenario.Workers is not null
            || scenario.Placement == PlacementChoice.Robots
            || scenario.TlsCertificate is not null;
        if (needsCluster)
        {
            throw new InputException(
                "Workers, their placement and TLS are for a cluster, and there is no address to listen on.",
                "Add --listen HOST:PORT, or leave those options out.");
        }
        return null;
    }

    private static ExitCode SimulateAndWrite(
        CommandContext context,
        Scenario scenario,
        ActorHost host,
        SimulationRun run,
        OutputFolder folder,
        bool writesPlan)
    {
        AnnounceStart(context, scenario, host, run.Resumed, folder.Checkpoint);
        Plan plan = run.Plan;
        SimulationResult result;
        try
        {
            result = context.Log.WithStage("starting", tracker => Start(tracker).GetAwaiter().GetResult());
        }
        catch (Exception error) when (error is OperationCanceledException or SimulationException or IOException)
        {
            context.Log.Info(
                $"The finished replications are kept in {folder.Checkpoint}. Add --resume to go on from them.");
            if (writesPlan && error is not IOException)
            {
                folder.Write(plan, finished: false);
                folder.Announce();
            }
            throw;
        }

        context.Log.Notes(result.Notes);
        context.Print(
            scenario, terminal => ResultSummary.Print(terminal, plan, result), () => ResultFile.ToBytes(plan, result));
        if (writesPlan)
            folder.Write(plan, finished: true);
        folder.Write("result.json", path => ResultFile.Write(plan, result, path));
        folder.Write("sites.csv", path => SitesFile.Write(plan, result, path));
        folder.Write("report.html", path => ReportFile.Write(plan, result, TitleOf(scenario), path));
        folder.Announce();
        return result.Inconclusive ? ExitCode.Unfinished : result.Agrees ? ExitCode.Done : ExitCode.Disagrees;

        Task<SimulationResult> Start(IProgress<SimulationProgress> progress)
        {
            if (host.Node is not { } node)
                return run.RunAsync(host.System, run.Local(), progress, context.Cancellation);
            PlacementChoice placement = scenario.Placement ?? PlacementChoice.Replications;
            return node.CoordinateAsync(run, scenario.Workers ?? 1, placement, progress, context.Cancellation);
        }
    }

    public static void AnnounceStart(
        CommandContext context, Scenario scenario, ActorHost host, bool isResumed, string checkpoint)
    {
        if (isResumed)
            context.Log.Notes([$"Going on from {checkpoint}."]);
        else if (scenario.Resume == true)
            context.Log.Notes(["There is no checkpoint to go on from, so the simulation starts at its beginning."]);
        host.AnnounceListening(scenario);
    }
}
