using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>One robot's part in a plan. Each handing out makes new ones, so they are compared by reference.</summary>
internal sealed class Assignment(Patrol patrol, AliasTable moves, IReadOnlySet<int> sites, FirstStop? start)
{
    public Patrol Patrol => patrol;

    public AliasTable Moves => moves;

    public IReadOnlySet<int> Sites => sites;

    /// <summary>In a spaced team, where its timetable begins. Other robots join their patrol anywhere.</summary>
    public FirstStop? Start => start;

    /// <summary>The part of each robot of some patrols, in their order.</summary>
    public static List<Assignment> AllOf(IReadOnlyList<Patrol> patrols, SiteMap map)
    {
        // A timetable follows from the moves' times alone, so the plan's conditions do not matter here.
        SpacedTeam? team =
            TeamModel.IsSpaced(patrols) ? new SpacedTeam(patrols, map.Count, map.Clock, RobotConditions.Ideal) : null;
        List<Assignment> all = [];
        foreach ((int index, Patrol each) in patrols.Index())
        {
            AliasTable table = AliasTable.Of(each);
            HashSet<int> visited = [.. each.States];
            FirstStop[]? stops = team?.FirstStops(index, site: null, new RandomStream[each.Robots]);
            for (int robot = 0; robot < each.Robots; robot++)
                all.Add(new Assignment(each, table, visited, stops?[robot]));
        }
        return all;
    }

    public bool CanJoinAt(int site) => start is { } stop ? patrol.States[stop.State] == site : sites.Contains(site);
}
