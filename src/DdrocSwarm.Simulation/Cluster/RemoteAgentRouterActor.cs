using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>A proxy to the router: pass it the messages for its id, and tell it if its host is lost.</summary>
internal sealed record RegisterProxy(long ProxyId, Peer Host);

/// <summary>
/// On a worker, connects the proxies in its own worlds with their hosts, and is the parent of the agent hosts that
/// serve the worlds of others.
/// </summary>
internal sealed class RemoteAgentRouterActor(WorldSetup setup, IActorRef delivery, int threads) : UntypedActor
{
    /// <summary>A worker leaves after this many crashes of hosted robots, which spoil others' worlds.</summary>
    private const int MaxCrashes = 3;

    private readonly Dictionary<long, LocalProxy> _proxies = [];
    private readonly Dictionary<ProxyAddress, IActorRef> _agentHosts = [];
    private readonly HashSet<Peer> _removedWorkers = [];
    private int _lastThread;
    private int _crashes;

    public static Props Props(WorldSetup setup, IActorRef delivery, int threads) =>
        Actors.Props(() => new RemoteAgentRouterActor(setup, delivery, threads));

    protected override SupervisorStrategy SupervisorStrategy() => Actors.QuietSupervision(error =>
    {
        // While a failure is judged, the sender is the child that failed.
        if (_agentHosts.FirstOrDefault(entry => entry.Value.Equals(Sender)).Key is { } proxy)
        {
            _agentHosts.Remove(proxy);
            delivery.Tell(new SendToPeer(proxy.Worker, new RemoteAgentFailed(proxy.Id, RunnerActor.ReasonOf(error))));
            _crashes++;
        }
        return _crashes < MaxCrashes ? Directive.Stop : Directive.Escalate;
    });

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RegisterProxy register when _removedWorkers.Contains(register.Host):
                Sender.Tell(new WorkerRemoved(register.Host));
                break;
            case RegisterProxy register:
                _proxies[register.ProxyId] = new LocalProxy(Sender, register.Host);
                break;
            case SendToPeer send:
                if (send.Message is StopRemoteAgents stop)
                    _proxies.Remove(stop.ProxyId);
                delivery.Tell(send);
                break;
            case ReceivedFromPeer received when !_removedWorkers.Contains(received.From):
                Route(received.From, received.Message);
                break;
            case WorkerRemoved removed:
                OnWorkerRemoved(removed);
                break;
        }
    }

    private void Route(Peer from, IClusterMessage message)
    {
        switch (message)
        {
            case RemoteWindow window:
                OpenWindow(new ProxyAddress(from, window.ProxyId), window);
                break;
            case StopRemoteAgents stop:
                StopAgentHost(new ProxyAddress(from, stop.ProxyId));
                break;
            case RemoteTrack track:
                _proxies.GetValueOrDefault(track.ProxyId)?.Actor.Tell(track);
                break;
            case RemoteAgentFailed failure:
                _proxies.GetValueOrDefault(failure.ProxyId)?.Actor.Tell(failure);
                break;
        }
    }

    private void OpenWindow(ProxyAddress proxy, RemoteWindow window)
    {
        if (window.Window == 0)
            StartAgentHost(proxy, new RobotSlice(window.Replication, window.FirstRobot, window.Stride));
        _agentHosts.GetValueOrDefault(proxy)?.Tell(new Window(window.Window, window.Start, window.End));
    }

    private void StartAgentHost(ProxyAddress proxy, RobotSlice robots)
    {
        _lastThread = (_lastThread + 1) % threads;
        string dispatcher = SingleThreadDispatchers.IdOf(Context.System, _lastThread);
        Props props = AgentHostActor.Props(setup, robots, proxy, delivery);
        _agentHosts[proxy] = Context.ActorOf(props.WithDispatcher(dispatcher));
    }

    private void StopAgentHost(ProxyAddress proxy)
    {
        if (_agentHosts.Remove(proxy, out IActorRef? agentHost))
            Context.Stop(agentHost);
    }

    private void OnWorkerRemoved(WorkerRemoved removed)
    {
        _removedWorkers.Add(removed.Worker);
        foreach (LocalProxy proxy in _proxies.Values.Where(proxy => proxy.Host == removed.Worker))
            proxy.Actor.Tell(removed);
        ProxyAddress[] orphans = [.. _agentHosts.Keys.Where(proxy => proxy.Worker == removed.Worker)];
        foreach (ProxyAddress orphan in orphans)
            StopAgentHost(orphan);
    }

    private sealed record LocalProxy(IActorRef Actor, Peer Host);
}
