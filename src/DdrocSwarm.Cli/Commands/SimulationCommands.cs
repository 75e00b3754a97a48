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
        (SimulationOptions options, NodeSettings? node) = Settings(context, scenario, problem.Map, problem.Removed);
        Func<IProgress<PlanProgress>, Plan>? evaluate = scenario.Chain is null ? null : PlanCommands.PrepareEvaluation(context, problem, scenario.Chain);
        OutputFolder folder = new(scenario, [.. OutputFolder.Plans, .. OutputFolder.Results]);
        using ActorHost host = new(context.Log, node);
        Plan plan = PlanCommands.PlanWithProgress(context, problem, folder,
            evaluate ?? (progress => host.Simulator.PlanAsync(problem.Map, problem.Options, progress, context.Cancellation).GetAwaiter().GetResult()));
        if (plan.Status == PlanStatus.Stopped)
            return PlanCommands.WriteAndPrint(context, scenario, problem, folder, plan);

        // A checkpoint of another run is refused here, before that run's plan is replaced.
        using SimulationRun trial = new(plan, options with { Checkpoint = folder.Checkpoint }, context.Cancellation);
        // An earlier plan stays with its result until there is a new result too.
        bool held = folder.HoldsRun;
        if (!held)
            folder.Write(plan, finished: true);
        context.Print(scenario, terminal => PlanSummary.Print(terminal, scenario.Name ?? scenario.InputName, plan), () => []);
        return Test(context, scenario, host, trial, folder, held ? plan : null);
    }

    public static ExitCode Simulate(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions();
        Plan plan = PlanFile.Read(context.Request.Input!);
        (SimulationOptions options, NodeSettings? node) = Settings(context, scenario, plan.Map, []);
        OutputFolder folder = new(scenario, OutputFolder.Results);
        using SimulationRun trial = new(plan, options with { Checkpoint = folder.Checkpoint }, context.Cancellation);
        using ActorHost host = new(context.Log, node);
        return Test(context, scenario, host, trial, folder, null);
    }

    /// <summary>A node's settings with the scenario's time limits.</summary>
    public static NodeSettings Timed(NodeSettings node, Scenario scenario) => node with
    {
        WorkerTimeout = scenario.WorkerTimeout is { } wait ? TimeSpan.FromSeconds(wait) : node.WorkerTimeout,
        GiveUpAfter = scenario.GiveUpAfter is { } silence ? TimeSpan.FromSeconds(Math.Max(silence, 1)) : node.GiveUpAfter,
    };

    public static MutualTls? Tls(Scenario scenario) => MutualTls.FromFiles(scenario.TlsCertificate, scenario.TlsKey, scenario.TlsAuthority);

    private static (SimulationOptions, NodeSettings?) Settings(CommandContext context, Scenario scenario, SiteMap map, IReadOnlyCollection<string> removed)
    {
        List<string> notes = [];
        SimulationOptions usual = new(), options = new()
        {
            Seed = scenario.Seed ?? usual.Seed,
            Adversaries = scenario.Adversary is { } names
                ? [.. names.Select(name => Adversary.Named(name) ?? Adversary.FromWeights(Path.GetFileName(name), WeightsFile.Read(name, map, notes, removed)))]
                : usual.Adversaries,
            Precision = scenario.Precision ?? usual.Precision,
            Replications = scenario.Replications,
            Horizon = scenario.Horizon,
            Rate = scenario.Rate,
            Threads = scenario.Threads ?? usual.Threads,
        };
        options.Check(map.Count);
        context.Log.Notes(notes);
        if (scenario.Listen is null && (scenario.Workers is not null || scenario.Placement == PlacementChoice.Robots || scenario.TlsCertificate is not null))
            throw new InputException("Workers, their placement and TLS are for a cluster, and there is no address to listen on.",
                "Add --listen HOST:PORT, or leave those options out.");
        return (options with { Resume = scenario.Resume == true },
            scenario.Listen is null ? null : Timed(NodeSettings.ForCoordinator(scenario.Listen, Tls(scenario)), scenario));
    }

    private static ExitCode Test(CommandContext context, Scenario scenario, ActorHost host, SimulationRun trial, OutputFolder folder, Plan? unwritten)
    {
        if (scenario.Resume == true)
            context.Log.Notes([trial.Resumed ? $"Going on from {folder.Checkpoint}."
                : "There is no checkpoint to go on from, so the simulation starts at its beginning."]);
        if (host.Node is { } node)
            context.Log.Info(Text.Of(
                $"Listening on {node.Self} for {scenario.Workers ?? 1} or more workers{(scenario.TlsAuthority is null ? "" : ", each with its own --tls options")}: ddroc worker --join {node.Self}"));
        SimulationResult result;
        try
        {
            result = context.Log.WithProgress(tracker => (host.Node is null
                ? trial.RunAsync(host.System, trial.Local(), tracker, context.Cancellation)
                : host.Node.CoordinateAsync(trial, scenario.Workers ?? 1, scenario.Placement ?? PlacementChoice.Replications, tracker, context.Cancellation))
                    .GetAwaiter().GetResult());
        }
        catch (Exception error) when (error is OperationCanceledException or SimulationException or IOException)
        {
            context.Log.Info($"The finished replications are kept in {folder.Checkpoint}. Add --resume to go on from them.");
            if (unwritten is not null && error is not IOException)
            {
                folder.Write(unwritten, finished: false);
                folder.Announce(context.Log);
            }
            throw;
        }

        context.Log.Notes(result.Notes);
        context.Print(scenario, terminal => ResultSummary.Print(terminal, trial.Plan, result), () => ResultFile.ToBytes(trial.Plan, result));
        if (unwritten is not null)
            folder.Write(unwritten, finished: true);
        folder.Write("result.json", path => ResultFile.Write(trial.Plan, result, path));
        folder.Write("sites.csv", path => SitesFile.Write(trial.Plan, result, path));
        folder.Write("report.html", path => ReportFile.Write(trial.Plan, result, scenario.Name ?? scenario.InputName, path));
        folder.Announce(context.Log);
        return result.Agrees ? ExitCode.Done : ExitCode.Disagrees;
    }
}
