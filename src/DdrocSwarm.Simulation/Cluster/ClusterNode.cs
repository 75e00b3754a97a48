using Akka.Actor;
using Akka.Cluster;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>This machine in a cluster, as its coordinator or as a worker. The system must have been set up by <see cref="ClusterHosting"/>.</summary>
internal sealed class ClusterNode
{
    private readonly ActorSystem _system;
    private readonly NodeSettings _settings;
    private readonly IActorRef _post;

    public ClusterNode(ActorSystem system, NodeSettings settings)
    {
        Cluster cluster = Cluster.Get(system);
        (_system, _settings, Self) = (system, settings, Peer.Of(cluster.SelfUniqueAddress));
        _post = system.ActorOf(ReliableDeliveryActor.Props(Self, 4 * settings.GiveUpAfter), ReliableDeliveryActor.Name);
        if (settings.Seed is { } seed)
            cluster.JoinSeedNodes([seed]);
        else
            cluster.Join(cluster.SelfAddress);
    }

    public Peer Self { get; }

    /// <summary>Runs a trial on the workers that join, once there are enough, and then sends them home.</summary>
    public async Task<SimulationResult> CoordinateAsync(
        SimulationRun trial, int workers, PlacementChoice placement, IProgress<SimulationProgress>? progress, CancellationToken cancellation)
    {
        Job job = new(PlanFile.ToBytes(trial.Plan), trial.Schedule);
        string? complaint = "The coordinator stopped before the simulation was done.";
        try
        {
            SimulationResult result = await trial.RunAsync(
                _system, coordinator => GatewayActor.Props(_settings, _post, coordinator, job, workers, placement), progress, cancellation).ConfigureAwait(false);
            complaint = null;
            return result;
        }
        finally
        {
            await CloseAsync(new Close(new Farewell(complaint))).ConfigureAwait(false);
        }
    }

    /// <summary>Works for the coordinator until it is done, and returns how many replications were played here.</summary>
    /// <exception cref="SimulationException">The coordinator never answered, was lost, or gave this worker up.</exception>
    /// <exception cref="InputException">The coordinator runs another version.</exception>
    public async Task<int> WorkAsync(int threads, CancellationToken cancellation, AgentFactory? agentFactory = null)
    {
        TaskCompletionSource<int> outcome = new(TaskCreationOptions.RunContinuationsAsynchronously);
        IActorRef worker = _system.ActorOf(WorkerActor.Props(_settings, Self, _post, threads, agentFactory ?? WorldActor.LocalAgents, outcome));
        try
        {
            return await outcome.Task.WaitAsync(cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // Saying so spares the coordinator the wait for a silence.
            if (Cluster.Get(_system).State.Members.FirstOrDefault(member => member.HasRole(NodeSettings.CoordinatorRole)) is { } coordinator)
                await CloseAsync(new Close(new Farewell("it was interrupted"), Peer.Of(coordinator.UniqueAddress))).ConfigureAwait(false);
            throw;
        }
        finally
        {
            _system.Stop(worker);
        }
    }

    // A peer that does not acknowledge in time finds out by the silence.
    private async Task CloseAsync(Close close) =>
        await ((Task)_post.Ask<Akka.Done>(close, TimeSpan.FromSeconds(3))).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
