using System.Runtime.CompilerServices;
using Akka.Actor;
using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// One adversary. It draws Poisson incidents up to the horizon, each at a site from its distribution of the moment.
/// </summary>
internal sealed class EventGeneratorActor : UntypedActor
{
    private readonly WorldSetup _setup;
    private readonly IncidentSource _source;
    private readonly AdaptiveStrategy? _strategy;
    private readonly IActorRef _monitor;
    private readonly int _index;
    private RandomStream _random;
    private AliasTable _targets;
    private double _nextTime;
    private int _turn;

    /// <summary>The size of the last batch, as a guess at the next.</summary>
    private int _lastCount;

    public EventGeneratorActor(WorldSetup setup, int replication, int index, IActorRef monitor)
    {
        _setup = setup;
        _index = index;
        _monitor = monitor;
        _source = setup.Schedule.Sources[index];
        _targets = setup.Targets[index][0];
        if (_source.Learns)
            _strategy = new AdaptiveStrategy(setup.Ball);
        _random = RandomStreams.For(setup.Schedule.Seed, StreamPurpose.Generator, replication, index);
        _nextTime = _random.NextExponential() / setup.Schedule.Rate;
    }

    public static Props Props(WorldSetup setup, int replication, int index, IActorRef monitor) =>
        Actors.Props(() => new EventGeneratorActor(setup, replication, index, monitor));

    protected override void OnReceive(object message)
    {
        if (message is Window window)
            _monitor.Tell(Draw(window));
        else if (message is ObservedDelays observed)
            _strategy?.Learn(observed);
        else
            Unhandled(message);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Incidents Draw(Window window)
    {
        BatchBuilder incidents = new(_lastCount);
        double end = Math.Min(window.End, _setup.Schedule.Horizon);
        double meanWait = 1 / _setup.Schedule.Rate;
        double[] turnStarts = _source.Starts;
        bool inSteps = _setup.Map.Clock == Clock.Steps;
        while (_nextTime < end)
        {
            while (_turn + 1 < turnStarts.Length && turnStarts[_turn + 1] <= _nextTime)
                BeginNextTurn();
            int site = _targets.Pick(0, _random.NextBits());
            incidents.Add(site, inSteps ? Math.Floor(_nextTime) : _nextTime);
            _nextTime += _random.NextExponential() * meanWait;
        }
        _lastCount = incidents.Count;
        return new Incidents(_index, window.Index, incidents.Count, incidents.Sites, incidents.Times);
    }

    private void BeginNextTurn()
    {
        _turn++;
        _targets = _strategy is null ? _setup.Targets[_index][_turn] : AliasTable.Of(_strategy.Choose(_turn));
    }
}
