using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>A stop on a robot's route.</summary>
/// <param name="Site">The index of the site.</param>
/// <param name="Name">Its name.</param>
/// <param name="Time">When the robot gets there and any dwell is over, counted from the start of the patrol.</param>
/// <param name="Position">Where it lies, if the map says.</param>
public readonly record struct Waypoint(int Site, string Name, double Time, Position? Position);

/// <summary>Tells one robot of a plan where to go next. It is not thread-safe.</summary>
public sealed class PatrolSampler
{
    private readonly SiteMap _map;
    private readonly Patrol _patrol;
    private readonly AliasTable _moves;
    private RandomStream _random;
    private bool _isSecure;
    private int _state;
    private double _time;

    private PatrolSampler(SiteMap map, Patrol patrol, AliasTable moves, FirstStop start, RandomStream random)
    {
        _map = map;
        _patrol = patrol;
        _moves = moves;
        _random = random;
        _state = start.State;
        _time = start.Time;
    }

    /// <summary>The site where the robot is, or is headed after the last call of <see cref="Next"/>.</summary>
    public Waypoint Current
    {
        get
        {
            int site = _patrol.States[_state];
            return new Waypoint(site, _map.Sites[site], _time, _map.Positions.IsEmpty ? null : _map.Positions[site]);
        }
    }

    /// <summary>
    /// A sampler that starts at a site drawn from the patrol's steady state, or at a given site of the robot's patrol.
    /// Robots that share a fixed loop would never drift apart, so unless a start is given, one seed spreads them
    /// evenly around it. A robot of a spaced team ignores the seed: it starts at the first stop of its timetable, or
    /// at its first visit of the given site, and <see cref="Current"/> says when it is due there.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="robot">Which robot, counted from 0. Robots get independent routes from one seed.</param>
    /// <param name="seed">
    /// Fixes the route. Whoever knows the seed and the plan can foresee it, so on a real site use
    /// <see cref="SecureFromPlan"/>.
    /// </param>
    /// <param name="start">The name of the site where the robot is now, if that is fixed.</param>
    public static PatrolSampler FromPlan(Plan plan, int robot, long seed, string? start = null)
    {
        if (robot < 0 || robot >= plan.Robots)
        {
            throw new InputException(
                Text.Of($"The plan has no robot {robot}."),
                Text.Of($"Use a number from 0 to {plan.Robots - 1}."));
        }

        int patrol = 0;
        int firstRobot = 0;
        while (firstRobot + plan.Patrols[patrol].Robots <= robot)
            firstRobot += plan.Patrols[patrol++].Robots;

        int? site = start is null ? null : plan.Map.Sites.IndexOf(start);
        if (site is not null && !plan.Patrols[patrol].States.Contains(site.Value))
        {
            throw new InputException(
                Text.Of($"Robot {robot} never visits '{start}'."),
                "Start it at a site of its own patrol.");
        }
        return ForPatrol(plan, TeamModel.For(plan), patrol, firstRobot, seed, site)[robot - firstRobot];
    }

    /// <summary>
    /// A sampler that draws every move from the operating system's cryptographic generator. A seeded stream can be
    /// worked out from the moves seen so far, and this cannot. Robots that share a fixed loop start independently.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="robot">Which robot, counted from 0.</param>
    /// <param name="start">The name of the site where the robot is now, if that is fixed.</param>
    public static PatrolSampler SecureFromPlan(Plan plan, int robot, string? start = null)
    {
        // The seed decides only the start.
        PatrolSampler sampler = FromPlan(plan, robot, (long)SecureRandom.NextBits(), start);
        sampler._isSecure = true;
        return sampler;
    }

    /// <summary>Draws the next move. It may be a stay at the same site.</summary>
    public Waypoint Next()
    {
        ulong bits = _isSecure ? SecureRandom.NextBits() : _random.NextBits();
        Move move = _patrol.Moves[_moves.Pick(_state, bits)];
        _state = move.To;
        _time += move.Time;
        return Current;
    }

    /// <summary>The samplers that <see cref="FromPlan"/> gives for every robot, with each table built once.</summary>
    internal static IEnumerable<PatrolSampler> ForTeam(Plan plan, long seed)
    {
        ITeamModel team = TeamModel.For(plan);
        int firstRobot = 0;
        for (int patrol = 0; patrol < plan.Patrols.Length; patrol++)
        {
            foreach (PatrolSampler sampler in ForPatrol(plan, team, patrol, firstRobot, seed, site: null))
                yield return sampler;
            firstRobot += plan.Patrols[patrol].Robots;
        }
    }

    private static PatrolSampler[] ForPatrol(
        Plan plan, ITeamModel team, int index, int firstRobot, long seed, int? site)
    {
        Patrol patrol = plan.Patrols[index];
        AliasTable moves = AliasTable.Of(patrol);
        IEnumerable<int> robots = Enumerable.Range(firstRobot, patrol.Robots);
        RandomStream[] streams = [.. robots.Select(robot => new RandomStream(seed, robot))];
        FirstStop[] stops = team.FirstStops(index, site, streams);
        return [.. stops.Zip(streams, (stop, random) => new PatrolSampler(plan.Map, patrol, moves, stop, random))];
    }
}
