using Akka.Actor;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli.Tests;

/// <summary>
/// A worker in this process that takes work and never does it. The job cannot end until it leaves, so a fault strikes
/// during the job however quick the job is and however late the test.
/// </summary>
internal sealed class StalledWorker : IDisposable
{
    private readonly ToolLog _log = new(new Terminal(TextWriter.Null, TextWriter.Null));
    private readonly TaskCompletionSource<Peer> _assignedBy = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly ActorHost _host;
    private readonly IActorRef _filter;

    public StalledWorker(string coordinator)
    {
        NodeSettings settings = NodeSettings.ForWorker(coordinator, listen: null, tls: null);
        _host = new ActorHost(_log, settings);
        _filter = _host.System.ActorOf(Actors.Props(() => new AssignmentFilterActor(_assignedBy)));
        _host.System.ActorOf(WorkerActor.Props(settings, _filter, threads: 1, WorldActor.LocalAgents, new()));
    }

    /// <summary>Completes once it holds work, which means that all the awaited workers have joined.</summary>
    public Task<Peer> HasWork() => _assignedBy.Task.WaitAsync(Ddroc.Deadline);

    /// <summary>Gives its work back, so that the job goes on.</summary>
    public async Task Leave() => _filter.Tell(new SendToPeer(await HasWork(), new Disconnect("it was stalled")));

    public void Dispose()
    {
        _host.Dispose();
        _log.Dispose();
    }

    /// <summary>Stands between a worker and the network, and passes on everything but assignments.</summary>
    private sealed class AssignmentFilterActor(TaskCompletionSource<Peer> assignedBy) : UntypedActor
    {
        private readonly ActorSelection _delivery = Context.ActorSelection($"/user/{ReliableDeliveryActor.Name}");
        private IActorRef _worker;

        protected override void OnReceive(object message)
        {
            switch (message)
            {
                case ReceivedFromPeer { Message: AssignReplication or AssignTask } assignment:
                    assignedBy.TrySetResult(assignment.From);
                    break;
                case ReceivedFromPeer or PeerFailed:
                    _worker.Tell(message);
                    break;
                case SubscribeToPeers:
                    _worker = Sender;
                    _delivery.Tell(message, Self);
                    break;
                default:
                    _delivery.Tell(message, Self);
                    break;
            }
        }
    }
}
