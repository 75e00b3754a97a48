using Akka.Actor;

namespace DdrocSwarm.Simulation;

/// <summary>An envoy to the exchange: pass it the letters for its number, and tell it if its host is lost.</summary>
internal sealed record Enrol(long Envoy, Peer Host);

/// <summary>On a worker, joins the envoys of its own worlds to their hosts, and hosts outposts for the worlds of others.</summary>
internal sealed class RemoteAgentRouterActor(WorldSetup setup, IActorRef post, int threads) : UntypedActor
{
    private readonly Dictionary<long, (IActorRef Envoy, Peer Host)> _envoys = [];
    private readonly Dictionary<(Peer Home, long Envoy), IActorRef> _outposts = [];
    private readonly HashSet<Peer> _gone = [];
    private int _nextLane;

    public static Props Props(WorldSetup setup, IActorRef post, int threads) => Actors.Props(() => new RemoteAgentRouterActor(setup, post, threads));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Enrol enrol when _gone.Contains(enrol.Host):
                Sender.Tell(new Gone(enrol.Host));
                break;
            case Enrol enrol:
                _envoys[enrol.Envoy] = (Sender, enrol.Host);
                break;
            case Send send:
                if (send.Letter is Dismissal dismissal)
                    _envoys.Remove(dismissal.Envoy);
                post.Tell(send);
                break;
            case Received received when !_gone.Contains(received.From):
                Route(received.From, received.Letter);
                break;
            case Gone gone:
                _gone.Add(gone.Worker);
                foreach ((IActorRef envoy, _) in _envoys.Values.Where(entry => entry.Host == gone.Worker))
                    envoy.Tell(gone);
                foreach ((Peer home, long envoy) in _outposts.Keys.Where(key => key.Home == gone.Worker).ToArray())
                    Route(home, new Dismissal(envoy));
                break;
        }
    }

    private void Route(Peer from, IClusterMessage letter)
    {
        switch (letter)
        {
            case Cue cue:
                if (cue.Window == 0)
                {
                    _nextLane = (_nextLane + 1) % threads;
                    _outposts[(from, cue.Envoy)] =
                        Context.ActorOf(AgentHostActor.Props(setup, cue, from, post).WithDispatcher(SingleThreadDispatchers.IdOf(Context.System, _nextLane)));
                }
                _outposts.GetValueOrDefault((from, cue.Envoy))?.Tell(new Window(cue.Window, cue.Start, cue.End));
                break;
            case Dismissal dismissal when _outposts.Remove((from, dismissal.Envoy), out IActorRef? outpost):
                Context.Stop(outpost);
                break;
            case Trail trail:
                _envoys.GetValueOrDefault(trail.Envoy).Envoy?.Tell(trail);
                break;
            case Mishap mishap:
                _envoys.GetValueOrDefault(mishap.Envoy).Envoy?.Tell(mishap);
                break;
        }
    }
}
