namespace DdrocSwarm.Patrols;

/// <summary>
/// What a heading patrol remembers: the link just travelled, and which pass it is if the tour takes the link again.
/// <para>
/// With detours, even a link that the tour takes has a state off the tour as well. A robot that chance has turned aside
/// can then use any link to get back to where it left off.
/// </para>
/// <para>
/// On a full distance matrix there would be a state for each pair of sites, and a move for each triple. So at a hub, a
/// site with many links, the links off the tour share states: one for each stretch of the tour that they come from,
/// which is enough to go back, and one for a robot that came by choice.
/// </para>
/// </summary>
internal sealed class HeadingStates
{
    /// <summary>Stands for the site that a shared state was entered from.</summary>
    private const int Several = -1;

    /// <summary>A site with up to this many links keeps a state for each.</summary>
    private const int MostLinksRemembered = 12;

    /// <summary>The states for stretches at all hubs together. A search's work grows with the cube of this.</summary>
    private const int StretchStates = 250;

    public HeadingStates(Tour tour, double randomness, bool withDetours)
    {
        SiteMap map = tour.Map;
        HashSet<int> onTour = [.. tour.Links()];
        Link[] offTour = [.. map.Links.Where((_, index) => withDetours || !onTour.Contains(index))];
        HashSet<int> hubs = Hubs(map, offTour, randomness);
        int[] stretchOf = Stretches(tour, Math.Max(1, StretchStates / Math.Max(1, hubs.Count)));

        // The links into each state. The tour's own places come first, so it goes from each of them to the next.
        List<Link[]> linksInto = [.. tour.Links().Select(link => new[] { map.Links[link] })];
        linksInto.AddRange(offTour.GroupBy(Remembered).Select(Enumerable.ToArray));
        int firstByChoice = linksInto.Count;
        IEnumerable<Link> intoHubs = offTour.Where(link => hubs.Contains(link.To));
        linksInto.AddRange(intoHubs.GroupBy(link => link.To).Select(Enumerable.ToArray));

        Sites = [.. linksInto.Select(links => links[0].To)];
        CameFrom = [.. linksInto.Select(links => links is [Link only] ? only.From : Several)];
        Randomness = [.. Sites.Zip(CameFrom, RandomnessAt)];
        Leaving = linksInto
            .SelectMany((links, state) => links.Select(link => new Exit(link, state, state >= firstByChoice)))
            .ToLookup(exit => exit.Link.From);

        (int Site, int Origin) Remembered(Link link) =>
            (link.To, hubs.Contains(link.To) ? stretchOf[link.From] : link.From);

        double RandomnessAt(int site, int cameFrom) =>
            cameFrom == Several ? WithWayBack(randomness, map.LinksFrom(site).Length) : randomness;
    }

    /// <summary>The site of each state.</summary>
    public int[] Sites { get; }

    /// <summary>The site that each state is entered from. It is negative if there are several.</summary>
    public int[] CameFrom { get; }

    /// <summary>The floor on randomness that each state must keep.</summary>
    public double[] Randomness { get; }

    /// <summary>The ways out of each site.</summary>
    public ILookup<int, Exit> Leaving { get; }

    // A shared state cannot tell which link leads back, so that one gets the floor of a way on as well.
    private static double WithWayBack(double randomness, int links) => randomness * links / (links - 1);

    private static HashSet<int> Hubs(SiteMap map, Link[] offTour, double randomness)
    {
        IEnumerable<KeyValuePair<int, int>> linksIn = offTour.CountBy(link => link.To);
        return [.. linksIn.Where(count => IsHub(count.Key, count.Value)).Select(count => count.Key)];

        bool IsHub(int site, int inward)
        {
            int outward = map.LinksFrom(site).Length;
            return Math.Min(inward, outward) > MostLinksRemembered && WithWayBack(randomness, outward) <= 1;
        }
    }

    // Cuts the tour into stretches with equally many places, and gives each site that of its last pass.
    private static int[] Stretches(Tour tour, int count)
    {
        int[] stretchOf = new int[tour.Map.Count];
        for (int place = 0; place < tour.Sites.Length; place++)
            stretchOf[tour.Sites[place]] = (int)((long)place * count / tour.Sites.Length);
        return stretchOf;
    }

    /// <summary>A link and a state that it leads to.</summary>
    /// <param name="Link">The link.</param>
    /// <param name="State">The state at its end.</param>
    /// <param name="IsByChoice">Whether the floor on randomness never leads to that state.</param>
    internal readonly record struct Exit(Link Link, int State, bool IsByChoice);
}
