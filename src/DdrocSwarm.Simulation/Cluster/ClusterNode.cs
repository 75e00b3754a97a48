using Akka.Actor;
using Akka.Cluster;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// This machine in a cluster, as its coordinator or as a worker. The system must have been set up by
/// <see cref="ClusterHosting"/>.
/// </summary>
internal sealed class ClusterNode
{
    /// <summary>
    /// A peer may acknowledge nothing for this many times the silence that the failure detector allows. This limit is
    /// only for a machine whose heartbeats get through while our messages do not.
    /// </summary>
    private const int AcknowledgementTimeoutFactor = 4;

    /// <summary>A peer that does not acknowledge the last message in this time finds out by the silence.</summary>
    private static readonly TimeSpan CloseTimeout = TimeSpan.FromSeconds(3);

    private readonly ActorSystem _system;
    private readonly Cluster _cluster;
    private readonly NodeSettings _settings;
    private readonly IActorRef _delivery;

    /// <summary>Null on a worker, and once the workers have been dismissed.</summary>
    private IActorRef? _gateway;

    public ClusterNode(ActorSystem system, NodeSettings settings)
    {
        _system = system;
        _settings = settings;
        _cluster = Cluster.Get(system);
        Self = Peer.Of(_cluster.SelfUniqueAddress);
        Props delivery = ReliableDeliveryActor.Props(Self, AcknowledgementTimeoutFactor * settings.GiveUpAfter);
        _delivery = system.ActorOf(delivery, ReliableDeliveryActor.Name);
        if (settings.SeedNode is { } seedNode)
        {
            _cluster.JoinSeedNodes([seedNode]);
            return;
        }
        _gateway = system.ActorOf(GatewayActor.Props(settings, _delivery));
        _cluster.Join(_cluster.SelfAddress);
    }

    public Peer Self { get; }

    /// <summary>Runs planning tasks on the workers that join, once there are enough. They stay afterwards.</summary>
    public ClusterTaskRunner StartPlanning(int workers, CancellationToken cancellation)
    {
        ClusterRun planning = new(new PlanningJob(), workers, PlacementChoice.Replications);
        return new ClusterTaskRunner(_system, RunnersFor(planning), cancellation);
    }

    /// <summary>Runs a simulation on the workers that join, once there are enough, and then dismisses them.</summary>
    public Task<SimulationResult> CoordinateAsync(SimulationRun run, int workers, PlacementChoice placement,
        IProgress<SimulationProgress>? progress, CancellationToken cancellation)
    {
        ClusterRun clusterRun = new(new Job(PlanFile.ToBytes(run.Plan), run.Schedule), workers, placement);
        return CoordinateAsync(clusterRun, gateway => run.RunAsync(_system, gateway, progress, cancellation));
    }

    /// <summary>The same for a comparison, each of whose worlds stays on one worker.</summary>
    public Task<CompareResult> CompareAsync(
        CompareRun run, int workers, IProgress<SimulationProgress>? progress, CancellationToken cancellation)
    {
        CompareJob job = new(PlanFile.ToBytes(run.Plan), run.Setup.Schedule);
        ClusterRun clusterRun = new(job, workers, PlacementChoice.Replications);
        return CoordinateAsync(clusterRun, gateway => run.RunAsync(_system, gateway, progress, cancellation));
    }

    /// <summary>Sends any workers away, saying whether the work was done. Only the first call counts.</summary>
    public Task DismissWorkersAsync(bool isDone)
    {
        if (Interlocked.Exchange(ref _gateway, null) is not { } gateway)
            return Task.CompletedTask;
        _system.Stop(gateway);
        string? error = isDone ? null : "The coordinator stopped before the work was done.";
        return CloseAsync(new CloseChannels(new Disconnect(error)));
    }

    /// <summary>Works for the coordinator until it is done.</summary>
    /// <exception cref="SimulationException">It cannot do the job, was given up, or has no coordinator.</exception>
    /// <exception cref="InputException">The coordinator runs another version.</exception>
    public async Task<WorkDone> WorkAsync(
        int threads, CancellationToken cancellation, AgentFactory? agentFactory = null)
    {
        TaskCompletionSource<WorkDone> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
        agentFactory ??= WorldActor.LocalAgents;
        IActorRef worker = _system.ActorOf(WorkerActor.Props(_settings, _delivery, threads, agentFactory, outcome));
        try
        {
            return await outcome.Task.WaitAsync(cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            await LeaveAsync("it was interrupted").ConfigureAwait(false);
            throw;
        }
        catch (WorkerFaultException fault)
        {
            await LeaveAsync($"it cannot do the job. {fault.Message}").ConfigureAwait(false);
            throw new SimulationException($"This worker cannot do the job. {fault.Message}", fault.InnerException);
        }
        finally
        {
            _system.Stop(worker);
        }
    }

    private async Task<TResult> CoordinateAsync<TResult>(
        ClusterRun clusterRun, Func<Func<IActorRef, Props>, Task<TResult>> runThrough)
    {
        bool isDone = false;
        try
        {
            TResult result = await runThrough(RunnersFor(clusterRun)).ConfigureAwait(false);
            isDone = true;
            return result;
        }
        finally
        {
            await DismissWorkersAsync(isDone).ConfigureAwait(false);
        }
    }

    private Func<IActorRef, Props> RunnersFor(ClusterRun run)
    {
        IActorRef gateway = _gateway ?? throw new InvalidOperationException("This node has no workers.");
        return coordinator => GatewayClientActor.Props(gateway, coordinator, run);
    }

    // Saying so spares the coordinator the wait for a silence.
    private Task LeaveAsync(string reason)
    {
        Member? coordinator = _cluster.State.Members.FirstOrDefault(each => each.HasRole(NodeSettings.CoordinatorRole));
        return coordinator is null
            ? Task.CompletedTask
            : CloseAsync(new CloseChannels(new Disconnect(reason), Peer.Of(coordinator)));
    }

    private async Task CloseAsync(CloseChannels close)
    {
        Task acknowledged = _delivery.Ask<Akka.Done>(close, CloseTimeout);
        await acknowledged.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
