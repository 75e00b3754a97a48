using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

internal static class WorkerCommand
{
    public static IEnumerable<ScenarioOption> Options() =>
    [
        ScenarioOptions.Named("listen") with { Name = "join", Help = "The address that the coordinator listens on." },
        ScenarioOptions.Named("listen") with { Help = "This machine's own address. Default: the one that faces the coordinator, on a free port." },
        .. CommandCatalog.Only("threads", "worker-timeout", "give-up-after", "tls-certificate", "tls-key", "tls-authority", "log-file"),
    ];

    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions(ignored: "join");
        string join = context.Request.Options.FirstOrDefault(option => option.Name == "join").Text
            ?? throw new InputException("A worker needs its coordinator's address.", "Give --join HOST:PORT, as the coordinator prints it.");
        NodeSettings settings = SimulationCommands.Timed(NodeSettings.ForWorker(join, scenario.Listen, SimulationCommands.Tls(scenario)), scenario);
        using ActorHost host = new(context.Log, settings);
        context.Log.Info($"Joining {settings.Coordinator} from {host.Node!.Self}");
        int played = host.Node.WorkAsync(scenario.Threads ?? Environment.ProcessorCount, context.Cancellation).GetAwaiter().GetResult();
        context.Log.Info(Text.Of($"The simulation is done. This worker played {played:N0} replications."));
        return ExitCode.Done;
    }
}
