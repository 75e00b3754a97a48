namespace DdrocSwarm.Patrols;

/// <summary>The states and moves of directed and heading patrols, laid out around a tour.</summary>
internal static class ChainFamilies
{
    /// <summary>One state a site, with a move for each link and perhaps a stay.</summary>
    public static ChainFamily Directed(Tour tour, double randomness, double? stay)
    {
        SiteMap map = tour.Map;
        int[] uses = TourUses(tour);
        List<FamilyMove> moves = [];
        int index = 0;
        for (int site = 0; site < map.Count; site++)
        {
            foreach (Link link in map.LinksFrom(site))
                moves.Add(new FamilyMove(new Move(site, link.To, 0, link.Time), link.To, uses[index++]));
            if (stay is { } time)
                moves.Add(new FamilyMove(new Move(site, site, 0, map.StayTime(site, time)), FamilyMove.NoFloor, 0));
        }
        return new ChainFamily([.. Enumerable.Range(0, map.Count)], moves, randomness);
    }

    /// <summary>The <see cref="HeadingStates"/>, with a move for each way out of their sites.</summary>
    public static ChainFamily Heading(Tour tour, double randomness, bool withDetours)
    {
        SiteMap map = tour.Map;
        HeadingStates states = new(tour, randomness, withDetours);
        RequireFewMoves(states.Sites.Sum(site => (long)states.Leaving[site].Count()));

        List<FamilyMove> moves = [];
        for (int state = 0; state < states.Sites.Length; state++)
        {
            int site = states.Sites[state];
            foreach ((Link link, int next, bool isByChoice) in states.Leaving[site])
            {
                bool isWayOn = link.To != states.CameFrom[state] || map.LinksFrom(site).Length == 1;
                bool isOnTour = state < tour.Sites.Length && next == (state + 1) % tour.Sites.Length;
                int way = isWayOn && !isByChoice ? link.To : FamilyMove.NoFloor;
                moves.Add(new FamilyMove(new Move(state, next, 0, link.Time), way, isOnTour ? 1 : 0));
            }
        }
        return new ChainFamily(states.Sites, moves, states.Randomness);
    }

    /// <summary>The error for a search that found no chain of its family that serves a zone.</summary>
    public static InputException NoneFound(PatrolKind kind, double randomness, Zone zone)
    {
        string none = Text.Of($"No {kind.Name()} patrol with randomness {randomness}");
        if (zone.Shares is null)
        {
            return new InputException(
                $"{none} reaches every site, because some can be reached only by turning back.", "Lower --randomness.");
        }
        string lower = randomness > 0 ? "a lower --randomness, " : "";
        return new InputException(
            $"{none} was found that keeps these visit shares on this map.",
            $"Use --visits free, {lower}or a reversible patrol with stays.");
    }

    private static void RequireFewMoves(long count)
    {
        if (count <= Limits.HeadingMoves)
            return;
        throw new InputException(
            Text.Of($"A heading patrol on this map would have {count:N0} moves, ")
                + Text.Of($"and the limit is {Limits.HeadingMoves:N0}."),
            "Use --patrol directed or --patrol reversible, which suit sites with very many links.");
    }

    private static int[] TourUses(Tour tour)
    {
        int[] uses = new int[tour.Map.Links.Length];
        foreach (int link in tour.Links())
            uses[link]++;
        return uses;
    }
}
