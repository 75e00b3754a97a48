using Akka.Actor;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Plans patrols and tests them on an actor system. Any number of calls may run at once.</summary>
/// <param name="system">The system to run on. It needs no configuration, and the simulator never stops it.</param>
public sealed class Simulator(ActorSystem system)
{
    /// <summary>Has a planner actor design the patrols, as <see cref="Planner.Solve"/> does.</summary>
    /// <exception cref="InputException">The map or the options allow no plan.</exception>
    public Task<Plan> PlanAsync(SiteMap map, PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null, CancellationToken cancellation = default) =>
        PlanOnAsync(LocalTaskRunner.Instance, map, options ?? new PlanOptions(), progress, cancellation);

    internal async Task<Plan> PlanOnAsync(ITaskRunner runner, SiteMap map, PlanOptions options,
        IProgress<PlanProgress>? progress, CancellationToken cancellation)
    {
        IActorRef planner = system.ActorOf(PlannerActor.Props());
        PlanRequest request = new(map, options, progress, cancellation) { Runner = runner };
        // The solve itself watches the token, so that it can answer with what it had.
        Task<Plan> answer = planner.Ask<Plan>(request, Timeout.InfiniteTimeSpan, CancellationToken.None);
        Task first = await Task.WhenAny(answer, system.WhenTerminated).ConfigureAwait(false);
        if (first != answer)
            throw new SimulationException("The actor system stopped before the plan was done.");
        return await answer.ConfigureAwait(false);
    }

    /// <summary>Plays the plan out and sets the measured delays against its claims.</summary>
    /// <exception cref="InputException">The options are out of range, or the checkpoint is of another run.</exception>
    /// <exception cref="SimulationException">The run could not finish.</exception>
    public async Task<SimulationResult> SimulateAsync(Plan plan, SimulationOptions? options = null,
        IProgress<SimulationProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new SimulationOptions();
        Task<SimulationRun> preparing = Task.Run(() => new SimulationRun(plan, options, cancellation), cancellation);
        using SimulationRun run = await preparing.ConfigureAwait(false);
        return await run.RunAsync(system, run.Local(), progress, cancellation).ConfigureAwait(false);
    }

    /// <summary>Measures the plan and some reactive rules in event-driven worlds. It passes no verdict.</summary>
    /// <exception cref="InputException">The options are out of range, or a robot would run flat.</exception>
    /// <exception cref="SimulationException">The run could not finish, as when a rule throws.</exception>
    public async Task<CompareResult> CompareAsync(Plan plan, CompareOptions? options = null,
        IProgress<SimulationProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new CompareOptions();
        Task<CompareRun> preparing = Task.Run(() => new CompareRun(plan, options, cancellation), cancellation);
        using CompareRun run = await preparing.ConfigureAwait(false);
        return await run.RunAsync(system, run.Local, progress, cancellation).ConfigureAwait(false);
    }
}
