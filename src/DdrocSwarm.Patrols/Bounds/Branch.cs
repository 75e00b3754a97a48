namespace DdrocSwarm.Patrols;

/// <summary>
/// A connected part of what is left of a map without one site, the target. Every round trip from the target stays
/// within one branch, so each branch adds its own share to the target's delay.
/// </summary>
/// <param name="Sites">Its sites.</param>
/// <param name="Entrances">The moves from the target into it.</param>
/// <param name="InnerMoves">The moves that start in it.</param>
/// <param name="Depths">For each site and entrance, the travel time to it from the entrance's end; maybe ∞.</param>
internal sealed record Branch(int[] Sites, Entrance[] Entrances, InnerMove[] InnerMoves, double[][] Depths)
{
    public static IEnumerable<Branch> Around(MoveGraph graph, int target)
    {
        int[] others = [.. Enumerable.Range(0, graph.Sites).Where(site => site != target)];
        var bothWays = graph.Map.Links
            .Where(link => link.From != target && link.To != target)
            .SelectMany(link => new[] { (link.From, link.To), (link.To, link.From) });
        int[] component = Components.Label(graph.Sites, bothWays);
        return others.GroupBy(site => component[site]).Select(sites => Create(graph, target, [.. sites]));
    }

    private static Branch Create(MoveGraph graph, int target, int[] sites)
    {
        Dictionary<int, int> indexOf = sites.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        SiteMap part = graph.Map.Part(sites);
        List<Entrance> entrances = [];
        List<double[]> depthsByEntrance = [];
        List<InnerMove> innerMoves = [];
        foreach ((int e, (int from, int to, double time)) in graph.Moves.Index())
        {
            double wayBack = graph.Distance(to, target);
            if (indexOf.TryGetValue(from, out int start))
            {
                double detour = Math.Max(time + wayBack - graph.Distance(from, target), 0);
                innerMoves.Add(new InnerMove(e, start, time * (wayBack + time / 2), detour));
            }
            else if (indexOf.TryGetValue(to, out int end))
            {
                entrances.Add(new Entrance(e, time, wayBack));
                depthsByEntrance.Add(ShortestPaths.From(part, end).Times);
            }
        }
        double[][] depths = [.. sites.Select((_, v) => depthsByEntrance.Select(times => times[v]).ToArray())];
        return new Branch(sites, [.. entrances], [.. innerMoves], depths);
    }
}

/// <summary>A move from a target into a branch.</summary>
/// <param name="Move">Its index among all moves.</param>
/// <param name="Time">How long it takes.</param>
/// <param name="WayBack">The shortest time from its end back to the target.</param>
internal readonly record struct Entrance(int Move, double Time, double WayBack);

/// <summary>A move that starts in a branch.</summary>
/// <param name="Move">Its index among all moves.</param>
/// <param name="From">The index within the branch of the site that it starts at.</param>
/// <param name="LeastWait">The total wait of the incidents that appear during it, if the robot then heads back.</param>
/// <param name="Detour">How much later it gets the robot to the target than the shortest way would.</param>
internal readonly record struct InnerMove(int Move, int From, double LeastWait, double Detour);
