using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>One robot's job.</summary>
/// <param name="Patrol">The chain that it follows.</param>
/// <param name="Index">The chain's index in its plan.</param>
/// <param name="Rank">Its number among the robots on that chain.</param>
internal sealed record Post(TimedPatrol Patrol, int Index, int Rank);

/// <summary>The posts of the whole team, and of each smaller team that has patrols of its own.</summary>
internal sealed class Formations
{
    private readonly Dictionary<int, Post[]> _bySize = [];
    private readonly Post[] _whole;
    private readonly RobotConditions _conditions;

    public Formations(Plan plan, IEnumerable<Plan> coverPlans, RobotConditions conditions)
    {
        _conditions = conditions;
        IEnumerable<Plan> afterBreakdowns = plan.Phases.Select(phase => phase.Plan).OfType<Plan>();
        foreach (Plan each in afterBreakdowns.Concat(coverPlans).Prepend(plan))
            Add(each.Patrols, each);
        // On a single loop, those who are left just spread out.
        if (plan.Patrols is [{ Offsets.Length: > 1 } loop])
        {
            for (int robots = 1; robots < loop.Robots; robots++)
                Add([loop.EvenlySpaced(robots, plan.Map.Clock)], plan);
        }
        _whole = _bySize[plan.Robots];
        Patrol[] chains = [.. _whole.Where(post => post.Rank == 0).Select(post => post.Patrol.Chain)];
        WholeTeam = TeamModel.For(chains, plan.Map, CancellationToken.None);
    }

    /// <summary>It says how the whole team starts.</summary>
    public ITeamModel WholeTeam { get; }

    /// <summary>How many sizes of team have patrols.</summary>
    public int Count => _bySize.Count;

    /// <summary>Every robot's post while only some are at work, or null without patrols for that many.</summary>
    public Post?[]? PostsFor(int[] atWork)
    {
        if (!_bySize.TryGetValue(atWork.Length, out Post[]? posts))
            return null;
        if (posts == _whole)
            return _whole;

        // Each post goes to the free robot whose usual patrol overlaps it most, which keeps the journeys short.
        Post?[] byRobot = new Post?[_whole.Length];
        List<int> free = [.. atWork];
        foreach (Post post in posts)
        {
            HashSet<int> sites = [.. post.Patrol.Chain.States];
            int robot = free.MaxBy(candidate => _whole[candidate].Patrol.Chain.States.Distinct().Count(sites.Contains));
            free.Remove(robot);
            byRobot[robot] = post;
        }
        return byRobot;
    }

    private void Add(IReadOnlyList<Patrol> patrols, Plan plan)
    {
        int size = patrols.Sum(patrol => patrol.Robots);
        if (_bySize.ContainsKey(size))
            return;
        List<Post> posts = [];
        foreach ((int index, Patrol patrol) in patrols.Index())
        {
            TimedPatrol timed = new(patrol, plan.Conditions, _conditions);
            posts.AddRange(Enumerable.Range(0, patrol.Robots).Select(rank => new Post(timed, index, rank)));
        }
        _bySize[size] = [.. posts];
    }
}
