namespace DdrocSwarm.Patrols;

/// <summary>The states and moves of directed and heading patrols, laid out around a tour.</summary>
internal static class ChainFamilies
{
    /// <summary>One state a site, with a move for each link and perhaps a stay.</summary>
    public static ChainFamily Directed(Tour tour, double randomness, double? stay)
    {
        SiteMap map = tour.Map;
        int[] uses = Uses(tour);
        List<(Move, int, double)> moves = [];
        for (int site = 0, index = 0; site < map.Count; site++)
        {
            foreach (Link link in map.LinksFrom(site))
                moves.Add((new Move(site, link.To, 0, link.Time), link.To, uses[index++]));
            if (stay is { } time)
                moves.Add((new Move(site, site, 0, time), -1, 0));
        }
        return new ChainFamily([.. Enumerable.Range(0, map.Count)], moves, randomness);
    }

    /// <summary>One state for each link just travelled, and one more for each further time that the tour takes it.</summary>
    public static ChainFamily Heading(Tour tour, double randomness)
    {
        SiteMap map = tour.Map;
        int[] uses = Uses(tour);
        // The first states are the tour's own places, so the tour goes from each of them to the next.
        int[] links = [.. tour.Links(), .. Enumerable.Range(0, uses.Length).Where(link => uses[link] == 0)];
        ILookup<int, int> leaving = Enumerable.Range(0, links.Length).ToLookup(state => map.Links[links[state]].From);
        long count = links.Sum(link => (long)leaving[map.Links[link].To].Count());
        if (count > Limits.HeadingMoves)
        {
            throw new InputException(
                Text.Of($"A heading patrol on this map would have {count:N0} moves, and the limit is {Limits.HeadingMoves:N0}."),
                "Use --patrol directed or --patrol reversible, which suit sites with very many links.");
        }
        List<(Move, int, double)> moves = [];
        for (int state = 0; state < links.Length; state++)
        {
            Link came = map.Links[links[state]];
            foreach (int next in leaving[came.To])
            {
                Link link = map.Links[links[next]];
                bool wayOn = link.To != came.From || map.LinksFrom(came.To).Length == 1,
                    onTour = state < tour.Sites.Length && next == (state + 1) % tour.Sites.Length;
                moves.Add((new Move(state, next, 0, link.Time), wayOn ? link.To : -1, onTour ? 1 : 0));
            }
        }
        return new ChainFamily([.. links.Select(link => map.Links[link].To)], moves, randomness);
    }

    private static int[] Uses(Tour tour)
    {
        int[] uses = new int[tour.Map.Links.Length];
        foreach (int link in tour.Links())
            uses[link]++;
        return uses;
    }
}
