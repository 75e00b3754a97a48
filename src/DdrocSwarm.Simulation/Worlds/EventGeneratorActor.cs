using System.Runtime.CompilerServices;
using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One adversary. It draws Poisson incidents up to the horizon, each at a site from its distribution of the moment.</summary>
internal sealed class EventGeneratorActor : UntypedActor
{
    private readonly WorldSetup _setup;
    private readonly Source _source;
    private readonly AdaptiveStrategy? _learner;
    private readonly IActorRef _monitor;
    private readonly int _index;
    private RandomStream _random;
    private AliasTable _targets;
    private double _next;
    private int _turn, _lastCount;

    public EventGeneratorActor(WorldSetup setup, int replication, int index, IActorRef monitor)
    {
        (_setup, _index, _monitor, _source, _targets) = (setup, index, monitor, setup.Schedule.Sources[index], setup.Targets[index][0]);
        _learner = _source.LearnsWithin is { } radius ? new AdaptiveStrategy(_source.Members[0], radius) : null;
        _random = Streams.For(setup.Schedule.Seed, Role.Generator, replication, index);
        _next = _random.NextExponential() / setup.Schedule.Rate;
    }

    public static Props Props(WorldSetup setup, int replication, int index, IActorRef monitor) =>
        Actors.Props(() => new EventGeneratorActor(setup, replication, index, monitor));

    protected override void OnReceive(object message)
    {
        if (message is Window window)
            _monitor.Tell(Draw(window));
        else if (message is Findings findings)
            _learner?.Learn(findings);
        else
            Unhandled(message);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Incidents Draw(Window window)
    {
        BatchBuilder incidents = new(_lastCount);
        double end = Math.Min(window.End, _setup.Schedule.Horizon), meanWait = 1 / _setup.Schedule.Rate;
        double[] starts = _source.Starts;
        for (bool steps = _setup.Map.Clock == Clock.Steps; _next < end; _next += _random.NextExponential() * meanWait)
        {
            while (_turn + 1 < starts.Length && starts[_turn + 1] <= _next)
                NextTurn();
            incidents.Add(_targets.Pick(0, _random.NextBits()), steps ? Math.Floor(_next) : _next);
        }
        return new Incidents(_index, window.Index, _lastCount = incidents.Count, incidents.Sites, incidents.Times);
    }

    private void NextTurn()
    {
        _turn++;
        _targets = _learner is null ? _setup.Targets[_index][_turn] : AliasTable.Of(_learner.Choose(_turn));
    }
}
