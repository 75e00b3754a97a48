using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>Lets a command plan on the workers of a cluster.</summary>
internal static class ClusterPlanning
{
    /// <summary>
    /// Whether a command that only plans is to use workers. A scenario file's address alone does not decide that,
    /// since it may be meant for the simulation.
    /// </summary>
    public static bool IsAskedFor(CommandContext context, Scenario scenario)
    {
        string? given = scenario.FromCommandLine.FirstOrDefault(IsForCluster);
        if (given is not null && scenario.Listen is null)
        {
            throw new InputException(
                $"--{given} is for a cluster, and there is no address to listen on.",
                "Add --listen HOST:PORT, or leave it out.");
        }
        if (given is null && scenario.Listen is not null)
            context.Log.Notes(["The scenario's listen is for 'ddroc run'. Give --listen to plan on workers here too."]);
        return given is not null;

        static bool IsForCluster(string name) => ScenarioOptions.Named(name).Group == OptionGroup.Cluster;
    }

    /// <summary>Refuses to wait for workers that would get nothing to do.</summary>
    public static void RequireTasks(Problem problem)
    {
        const string Remedy = "Leave out --listen. A sweep of such plans can use workers, and so can their simulation.";
        if (problem.Options.Team == TeamKind.Spaced)
            throw new InputException("A spaced team is planned in one piece, so workers cannot share it.", Remedy);
        if (PlanningProblem.KindFor(problem.Map, problem.Options) == PatrolKind.Reversible)
            throw new InputException("A reversible patrol is one convex solve, so workers cannot share it.", Remedy);
    }

    /// <summary>Listens for workers, does a command's whole work with them, and dismisses them.</summary>
    public static ExitCode RunCommand(CommandContext context, Scenario scenario, Func<CommandContext, ExitCode> work)
    {
        using ActorHost host = new(context.Log, SimulationCommands.CoordinatorOf(scenario));
        ExitCode code = On(host, context, scenario, work);
        host.Node?.DismissWorkersAsync(isDone: true).GetAwaiter().GetResult();
        return code;
    }

    /// <summary>Does some planning in a context whose tasks go to the host's workers, if it has any.</summary>
    public static T On<T>(ActorHost host, CommandContext context, Scenario scenario, Func<CommandContext, T> work)
    {
        if (host.Node is not { } node)
            return work(context);
        host.AnnounceListening(scenario);
        using ClusterTaskRunner workers = node.StartPlanning(scenario.Workers ?? 1, context.Cancellation);
        try
        {
            return work(context with { Workers = workers, Cancellation = workers.Cancellation });
        }
        catch (OperationCanceledException) when (!context.Cancellation.IsCancellationRequested)
        {
            if (workers.Failure is { } failure)
                throw failure;
            throw;
        }
    }
}
