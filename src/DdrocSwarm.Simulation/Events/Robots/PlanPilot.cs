using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Follows the chain of its post in the latest roster that it has heard.</summary>
internal sealed class PlanPilot : IPilot
{
    private readonly Trial _trial;
    private readonly int _robot;
    private RandomStream _random;
    private Post _post;
    private int _version;

    /// <summary>Null unless it shares a loop with others.</summary>
    private StepKeeper? _keeper;

    /// <summary>The state that it is in or on its way to; null if it has yet to enter a new chain.</summary>
    private int? _state;

    public PlanPilot(Trial trial, int robot, FirstVisit first)
    {
        _trial = trial;
        _robot = robot;
        _random = trial.Stream(StreamPurpose.Decisions, robot);
        _state = first.State;
        _post = trial.Setup.FirstRoster.Posts[robot]!;
        _keeper = StepKeeper.For(trial, trial.Setup.FirstRoster, robot, due: first.Time);
    }

    public bool IsOutOfPlace => _state is null || _keeper?.IsFarBehind == true;

    public TimetableLag? Lag => _keeper?.Lag;

    public void Hear(RadioMessage message)
    {
        if (message is StatusReport report)
            _keeper?.Hear(report);
        else if (message is Roster roster && roster.Version > _version)
            Obey(roster);
    }

    public void Visit(int site, double time) => _keeper?.Arrive(time);

    public Step NextStep(int site, double time)
    {
        if (_keeper?.WaitAt(time) is > 0 and double wait)
            return Step.Wait(wait);
        TimedPatrol patrol = _post.Patrol;
        Move move = patrol.Chain.Moves[patrol.Choices.Pick(_state!.Value, _random.NextBits())];
        _state = move.To;
        _keeper?.SetOut(move.Time);
        return patrol.StepOf(move);
    }

    public int Rejoin(double time, ShortestPaths ways)
    {
        Patrol chain = _post.Patrol.Chain;
        _state = _keeper?.Intercept(time, ways) ?? _state ?? NearestState(chain, ways);
        return chain.States[_state.Value];
    }

    private static int NearestState(Patrol chain, ShortestPaths ways) =>
        Enumerable.Range(0, chain.States.Length).MinBy(state => ways.Times[chain.States[state]]);

    private void Obey(Roster roster)
    {
        _version = roster.Version;
        // A robot that is wrongly thought to be away goes on as it was, until it is heard again.
        if (roster.Posts[_robot] is not { } post)
            return;
        _keeper = StepKeeper.For(_trial, roster, _robot, due: null);
        if (post.Patrol != _post.Patrol || _keeper is not null)
            _state = null;
        _post = post;
    }
}
