using Akka.Actor;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Simulation;

/// <summary>
/// The planner's station on the radio. It knows who is at work only from what it hears, and hands out the patrols
/// that were planned for that many. It repeats its roster at every turn, because any one may be lost.
/// </summary>
internal sealed class RosterPlannerActor(Trial trial) : UntypedActor
{
    private readonly EventSetup _setup = trial.Setup;
    private readonly bool[] _saysAtWork = [.. Enumerable.Repeat(true, trial.Setup.Robots)];
    private readonly double[] _lastSpoke = Vectors.Of(trial.Setup.Robots, _ => trial.Start);
    private Roster _roster = trial.Setup.FirstRoster;

    public static Props Props(Trial trial) => Actors.Props(() => new RosterPlannerActor(trial));

    protected override void OnReceive(object message)
    {
        if (message is not Turn turn)
        {
            Unhandled(message);
            return;
        }
        foreach (StatusReport report in turn.Heard.OfType<StatusReport>())
        {
            _saysAtWork[report.Robot] = report.IsAtWork;
            _lastSpoke[report.Robot] = report.Time;
        }
        UpdateRoster(turn.Time);
        // The planner speaks about as often as a robot does.
        Sender.Tell(new Decision(Step.Wait(_setup.MeanMove), _roster), Self);
    }

    private void UpdateRoster(double time)
    {
        int[] atWork = [.. Enumerable.Range(0, _setup.Robots).Where(robot => IsAtWork(robot, time))];
        IEnumerable<int> posted = Enumerable.Range(0, _setup.Robots).Where(robot => _roster.Posts[robot] is not null);
        // Without patrols for so few, the last orders stand.
        if (!posted.SequenceEqual(atWork) && _setup.Formations.PostsFor(atWork) is { } posts)
            _roster = new Roster(_roster.Version + 1, posts);
    }

    private bool IsAtWork(int robot, double time)
    {
        double lastHeard = _lastSpoke[robot] + _setup.Schedule.MessageDelay;
        bool isSilent = time - lastHeard > _setup.Schedule.Silence;
        return _saysAtWork[robot] && !isSilent;
    }
}
