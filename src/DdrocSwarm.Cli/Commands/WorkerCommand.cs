using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>The command that lends this machine to a coordinator.</summary>
internal static class WorkerCommand
{
    private const string Join = "join";

    public static IEnumerable<ScenarioOption> Options()
    {
        ScenarioOption address = ScenarioOptions.Named("listen");
        return
        [
            address with { Name = Join, Help = "The address that the coordinator listens on." },
            address with
            {
                Help = "This machine's own address. Default: the one that faces the coordinator, on a free port.",
            },
            .. CommandCatalog.Only("threads", "worker-timeout", "give-up-after"),
            .. CommandCatalog.Only("tls-certificate", "tls-key", "tls-authority", "log-file"),
        ];
    }

    public static ExitCode Run(CommandContext context)
    {
        Scenario scenario = context.ScenarioFromOptions(ignored: Join);
        string coordinator = context.Request.Options.FirstOrDefault(option => option.Name == Join).Text
            ?? throw new InputException(
                "A worker needs its coordinator's address.", "Give --join HOST:PORT, as the coordinator prints it.");
        NodeSettings addresses = NodeSettings.ForWorker(coordinator, scenario.Listen, SimulationCommands.Tls(scenario));
        NodeSettings settings = SimulationCommands.Timed(addresses, scenario);

        using ActorHost host = new(context.Log, settings);
        context.Log.Info($"Joining {settings.Coordinator} from {host.Node!.Self}");
        int threads = scenario.Threads ?? Environment.ProcessorCount;
        WorkDone done = host.Node.WorkAsync(threads, context.Cancellation).GetAwaiter().GetResult();
        string planned = done.Tasks > 0 ? $"ran {ConsoleFormat.Count(done.Tasks, "planning task")} and " : "";
        string played = ConsoleFormat.Count(done.Replications, "replication");
        context.Log.Info($"The work is done. This worker {planned}played {played}.");
        return ExitCode.Done;
    }
}
