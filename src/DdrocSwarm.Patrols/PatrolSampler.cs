using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>A stop on a robot's route.</summary>
/// <param name="Site">The index of the site.</param>
/// <param name="Name">Its name.</param>
/// <param name="Time">When the robot gets there, counted from its start.</param>
/// <param name="Position">Where it lies, if the map says.</param>
public readonly record struct Waypoint(int Site, string Name, double Time, Position? Position);

/// <summary>Tells one robot of a plan where to go next. It is not thread-safe.</summary>
public sealed class PatrolSampler
{
    private readonly SiteMap _map;
    private readonly Patrol _patrol;
    private readonly AliasTable _moves;
    private RandomStream _random;
    private int _state;
    private double _time;

    private PatrolSampler(SiteMap map, Patrol patrol, AliasTable moves, AliasTable starts, RandomStream random, int? placed)
    {
        (_map, _patrol, _moves, _random) = (map, patrol, moves, random);
        _state = placed ?? starts.Pick(0, _random.NextBits());
    }

    /// <summary>The site where the robot is, or is headed after the last call of <see cref="Next"/>.</summary>
    public Waypoint Current => _patrol.States[_state] is var site
        ? new(site, _map.Sites[site], _time, _map.Positions.IsEmpty ? null : _map.Positions[site]) : default;

    /// <summary>
    /// A sampler that starts at a site drawn from the patrol's steady state, or at a given site of the robot's patrol.
    /// Robots that share a fixed loop would never drift apart, so unless a start is given, one seed spreads them evenly around it.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="robot">Which robot, counted from 0. Robots get independent routes from one seed.</param>
    /// <param name="seed">Fixes the route. Whoever knows the seed and the plan can foresee it, so on a real site use a secret one.</param>
    /// <param name="start">The name of the site where the robot is now, if that is fixed.</param>
    public static PatrolSampler FromPlan(Plan plan, int robot, long seed, string? start = null)
    {
        if (robot < 0 || robot >= plan.Robots)
            throw new InputException(Text.Of($"The plan has no robot {robot}."), Text.Of($"Use a number from 0 to {plan.Robots - 1}."));
        (Patrol patrol, int copy) = plan.Patrols.SelectMany(each => Enumerable.Range(0, each.Robots).Select(k => (each, k))).ElementAt(robot);
        double[] starts = [.. SteadyState.Of(patrol).States.Select((share, state) =>
            start is null || plan.Map.Sites[patrol.States[state]] == start ? share : 0)];
        return starts.Any(share => share > 0)
            ? new PatrolSampler(plan.Map, patrol, AliasTable.Of(patrol), AliasTable.Of(starts), new RandomStream(seed, robot),
                start is null ? Spread(patrol, seed, robot - copy)?[copy] : null)
            : throw new InputException(Text.Of($"Robot {robot} never visits '{start}'."), "Start it at a site of its own patrol.");
    }

    /// <summary>Draws the next move. It may be a stay at the same site.</summary>
    public Waypoint Next()
    {
        Move move = _patrol.Moves[_moves.Pick(_state, _random.NextBits())];
        (_state, _time) = (move.To, _time + move.Time);
        return Current;
    }

    /// <summary>The samplers that <see cref="FromPlan"/> gives for every robot, with each patrol's tables built once.</summary>
    internal static IEnumerable<PatrolSampler> ForTeam(Plan plan, long seed)
    {
        int robot = 0;
        foreach (Patrol patrol in plan.Patrols)
        {
            (AliasTable moves, AliasTable starts) = (AliasTable.Of(patrol), AliasTable.Of(SteadyState.Of(patrol).States));
            int[]? spread = Spread(patrol, seed, robot);
            for (int copy = 0; copy < patrol.Robots; copy++)
                yield return new PatrolSampler(plan.Map, patrol, moves, starts, new RandomStream(seed, robot++), spread?[copy]);
        }
    }

    private static int[]? Spread(Patrol patrol, long seed, int firstRobot) => Timetable.IsSharedLoop(patrol)
        ? Timetable.EvenStarts(patrol, (int)(new RandomStream(seed, firstRobot).NextDouble() * patrol.States.Length))
        : null;
}
