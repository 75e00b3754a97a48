using System.Collections.Immutable;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Refuses a plan whose parts do not fit together.</summary>
internal static class PlanChecks
{
    public static void CheckDelays(SiteMap map, Ball ball, ImmutableArray<double> delays)
    {
        bool areFinite = delays.All(delay => delay >= 0 && double.IsFinite(delay));
        if (ball.Count != map.Count || delays.Length != map.Count || !areFinite)
        {
            throw new InputException(
                "The plan does not give a nominal weight and a finite delay of 0 or more for each site.",
                "Make the plan again.");
        }
    }

    public static void CheckPatrols(SiteMap map, ImmutableArray<Patrol> patrols)
    {
        Limits.Require(patrols.Sum(patrol => (long)patrol.Robots), Limits.Robots, "robots");
        HashSet<int> visited = [.. patrols.SelectMany(patrol => patrol.States)];
        if (visited.Any(site => site >= map.Count))
        {
            throw new InputException(
                Text.Of($"A state sits at site {visited.Max()}."),
                Text.Of($"Number the sites from 0 to {map.Count - 1}."));
        }
        if (visited.Count < map.Count)
        {
            string unvisited = Text.Some(map.Sites.Where((_, site) => !visited.Contains(site)));
            throw new InputException($"No robot visits {unvisited}.", "Give every site a state in some patrol.");
        }
        if (map.Clock == Clock.Steps && patrols.Any(patrol => patrol.Moves.Any(move => move.Time != 1)))
        {
            throw new InputException(
                "The plan is in steps, but a move does not take 1.", "Set every time to 1, or the clock to seconds.");
        }
    }
}
