using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>
/// Holds one robot's spacing on a loop. All on the loop have one timetable, and tell each other their lag behind it.
/// None can hurry, so a robot waits whenever it is ahead of the slowest by more than the loop's slack.
/// </summary>
internal sealed class StepKeeper
{
    /// <summary>A wait below this share of a lap is only the rounding of summed times.</summary>
    private const double NegligibleWait = 1e-7;

    private readonly Trial _trial;
    private readonly Roster _roster;
    private readonly Post _post;
    private readonly Lap _lap;

    /// <summary>The last lag heard from each other robot of the loop; minus infinity for the rest.</summary>
    private readonly double[] _lags;

    /// <summary>When the timetable has the robot at the place that it is at, or on its way to.</summary>
    private double _due;

    private double _lag;
    private double _joinsAt = double.NegativeInfinity;

    private StepKeeper(Trial trial, Roster roster, Post post, double due)
    {
        _trial = trial;
        _roster = roster;
        _post = post;
        _lap = post.Patrol.Lap!;
        _lags = Vectors.Of(roster.Posts.Length, _ => double.NegativeInfinity);
        _due = due;
    }

    public TimetableLag Lag => new(_roster.Version, _lag);

    /// <summary>Whether it is so late that it should cut across to its place, and not make the others wait.</summary>
    public bool IsFarBehind => double.IsFinite(SlowestLag) && _lag > SlowestLag + _lap.Time;

    private double SlowestLag => _lags.Max();

    /// <summary>The keeper of a robot's post, or null if it has nobody to keep step with.</summary>
    /// <param name="trial">The trial.</param>
    /// <param name="roster">The roster, in which the robot has a post.</param>
    /// <param name="robot">The robot.</param>
    /// <param name="due">When it is due at its next place, or null if it must first <see cref="Intercept"/>.</param>
    public static StepKeeper? For(Trial trial, Roster roster, int robot, double? due) =>
        roster.Posts[robot] is { Patrol.Lap: not null } post ? new StepKeeper(trial, roster, post, due ?? 0) : null;

    public void Hear(StatusReport report)
    {
        bool sharesLoop = _roster.Posts[report.Robot]?.Patrol == _post.Patrol;
        _lags[report.Robot] = sharesLoop && report.Lag is { } lag && lag.Version == _roster.Version
            ? lag.Time
            : double.NegativeInfinity;
    }

    public void Arrive(double time) => _lag = time - _due;

    /// <summary>How long to wait before the next move.</summary>
    public double WaitAt(double time)
    {
        double leave = Math.Max(_joinsAt, _due + SlowestLag - _post.Patrol.Slack);
        double wait = leave - time > NegligibleWait * _lap.Time ? leave - time : 0;
        _lag = time + wait - _due;
        return wait;
    }

    public void SetOut(double moveTime) => _due += moveTime;

    /// <summary>The state of the first place that the robot can reach before it is due there.</summary>
    public int Intercept(double time, ShortestPaths ways)
    {
        _lag = double.IsFinite(SlowestLag) ? SlowestLag : 0;
        Patrol loop = _post.Patrol.Chain;
        double drawn = _trial.TeamDraw * _lap.Time;
        double atStart = _trial.Setup.Map.Clock == Clock.Steps ? Math.Floor(drawn) : drawn;
        double covered = atStart + loop.Offsets[_post.Rank] + (time - _lag - _trial.Start);
        double along = (covered % _lap.Time + _lap.Time) % _lap.Time;

        int place = _lap.PlaceBefore(along);
        int state = _lap.States[place];
        double fromNow = _lap.Arrivals[place] - along;
        while (ways.Times[loop.States[state]] > fromNow)
        {
            fromNow += loop.Moves[state].Time;
            state = loop.Moves[state].To;
        }
        _joinsAt = time + fromNow;
        _due = _joinsAt - _lag;
        return state;
    }
}
