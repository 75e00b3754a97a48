using System.Collections.Immutable;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Refuses a plan whose parts do not fit together.</summary>
internal static class PlanChecks
{
    public static void CheckDelays(SiteMap map, Ball ball, ImmutableArray<double> delays)
    {
        if (ball.Count != map.Count || delays.Length != map.Count || !delays.All(delay => delay >= 0))
        {
            throw new InputException(
                "The plan does not give a nominal weight and a finite delay of 0 or more for each site.",
                "Make the plan again.");
        }
        string[] neglected = [.. map.Sites.Where((_, site) => double.IsInfinity(delays[site]) && ball.CanOccur(site))];
        if (neglected.Length > 0)
        {
            throw new InputException(
                $"Incidents can fall on {Text.Some(neglected)}, where the plan gives no delay.",
                "Make the plan again. Only a site of weight 0 may be left out.");
        }
    }

    public static void CheckPatrols(SiteMap map, ImmutableArray<Patrol> patrols, ImmutableArray<double> delays)
    {
        Limits.Require(patrols.Sum(patrol => (long)patrol.Robots), Limits.Robots, "robots");
        HashSet<int> visited = [.. patrols.SelectMany(patrol => patrol.States)];
        if (visited.Any(site => site >= map.Count))
        {
            throw new InputException(
                Text.Of($"A state sits at site {visited.Max()}."),
                Text.Of($"Number the sites from 0 to {map.Count - 1}."));
        }
        bool HasDelay(int site) => double.IsFinite(delays[site]);
        string[] unvisited = [.. map.Sites.Where((_, site) => HasDelay(site) && !visited.Contains(site))];
        if (unvisited.Length > 0)
        {
            throw new InputException(
                $"No robot visits {Text.Some(unvisited)}.", "Give every site a state in some patrol.");
        }
        string[] unstated = [.. map.Sites.Where((_, site) => !HasDelay(site) && visited.Contains(site))];
        if (unstated.Length > 0)
        {
            throw new InputException(
                $"A robot visits {Text.Some(unstated)}, where the plan gives no delay.", "Make the plan again.");
        }
        if (map.Clock == Clock.Steps && patrols.Any(patrol => patrol.Moves.Any(move => move.Time != 1)))
        {
            throw new InputException(
                "The plan is in steps, but a move does not take 1.", "Set every time to 1, or the clock to seconds.");
        }
        if (patrols.Any(patrol => !patrol.Offsets.IsEmpty))
            CheckOffsets(map, patrols);
    }

    private static void CheckOffsets(SiteMap map, ImmutableArray<Patrol> loops)
    {
        Dictionary<int, double> lapTimeAt = [];
        foreach (Patrol loop in loops)
        {
            if (loop.Offsets.IsEmpty)
            {
                throw new InputException(
                    "Some patrols have offsets and others do not.", "Give offsets to every patrol, or to none.");
            }
            if (map.Clock == Clock.Steps && !loop.Offsets.All(double.IsInteger))
                throw new InputException("The plan is in steps, but an offset is not whole.", "Use whole offsets.");

            double lapTime = new Lap(loop).Time;
            foreach (int site in loop.States)
            {
                lapTimeAt.TryAdd(site, lapTime);
                if (Math.Abs(lapTimeAt[site] - lapTime) > Timetable.LapTolerance * lapTime)
                {
                    throw new InputException(
                        $"Loops of different lengths share '{map.Sites[site]}', so their robots cannot keep in step.",
                        "Give the site to one loop, or leave out the offsets.");
                }
            }
        }
    }
}
