namespace DdrocSwarm.Patrols;

/// <summary>A loop while it is searched for, with robots spaced evenly on it. It may pass a site many times.</summary>
internal sealed class ClosedWalk(WalkGraph graph, int[] moves, int robots)
{
    /// <summary>The moves of the graph, each of which starts where the one before it ends.</summary>
    public int[] Moves { get; } = moves;

    /// <summary>The site at each place, which is where that move starts.</summary>
    public int[] Sites { get; } = Array.ConvertAll(moves, move => graph.From[move]);

    public int Robots => robots;

    public int Length => Moves.Length;

    /// <summary>The walk through the given sites in turn. A site that is listed twice in a row makes a stay.</summary>
    public static ClosedWalk Through(WalkGraph graph, IReadOnlyList<int> sites, int robots)
    {
        IEnumerable<int> moves = sites.Select((site, place) => graph.Between(site, sites[(place + 1) % sites.Count]));
        return new ClosedWalk(graph, [.. moves], robots);
    }

    /// <summary>The site at a place, which may lie any number of laps on.</summary>
    public int SiteAt(int place) => Sites[place % Sites.Length];

    public ClosedWalk Repeated(int laps) =>
        new(graph, [.. Enumerable.Repeat(Moves, laps).SelectMany(lap => lap)], robots);

    /// <summary>
    /// One lap of a walk that repeats itself, which is never slower. In steps that holds only for one robot, because
    /// a longer walk can round its offsets in other ways.
    /// </summary>
    public ClosedWalk WithoutRepeats()
    {
        if (graph.Map.Clock == Clock.Steps && robots > 1)
            return this;
        for (int period = 1; 2 * period <= Length; period++)
        {
            if (Length % period == 0 && Moves.AsSpan(period).SequenceEqual(Moves.AsSpan(..^period)))
                return new ClosedWalk(graph, Moves[..period], robots);
        }
        return this;
    }

    /// <summary>The walk as a chain for one robot, with a state for each place.</summary>
    public Patrol ToPatrol() => Patrol.FromMoves(
        Sites, Moves.Select((move, place) => new Move(place, (place + 1) % Length, 1, graph.Time[move])));
}
