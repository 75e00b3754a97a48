using System.Globalization;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Generated two-way maps whose sites are named 0, 1, 2 and so on.</summary>
internal static class MapGenerators
{
    public static SiteMap Ring(int sites)
    {
        RequireSize(sites, sites);
        return InSteps(Circle(sites), Enumerable.Range(0, sites).Select(site => (site, (site + 1) % sites)));
    }

    public static SiteMap Complete(int sites)
    {
        RequireSize(sites, (long)sites * (sites - 1) / 2);
        return InSteps(Circle(sites), Enumerable.Range(0, sites).SelectMany(a => Enumerable.Range(0, a).Select(b => (a, b))));
    }

    public static SiteMap Grid(int rows, int columns)
    {
        RequireSize(Math.Min(rows, columns) < 1 ? 0 : (long)rows * columns, 2L * rows * columns);
        return InSteps([.. Enumerable.Range(0, rows * columns).Select(site => new Position(site % columns, site / columns))], GridPairs(rows, columns));
    }

    /// <summary>
    /// A ring lattice with <paramref name="neighbours"/> a side, each link rewired with the given probability. A draw that falls apart is
    /// redrawn.
    /// </summary>
    public static SiteMap WattsStrogatz(int sites, int neighbours, double rewiring, long seed)
    {
        if (neighbours < 1 || 2L * neighbours >= sites || !(rewiring >= 0 && rewiring <= 1))
        {
            throw new InputException(
                Text.Of($"No Watts-Strogatz map has {sites} sites, {neighbours} neighbours a side and rewiring {rewiring}."),
                "Use at least 1 neighbour a side, more than twice as many sites, and rewiring from 0 to 1.");
        }
        RequireSize(sites, (long)sites * neighbours);
        for (int draw = 0; draw < 100; draw++)
        {
            SiteMap map = InSteps(Circle(sites), Rewired(sites, neighbours, rewiring, new RandomStream(seed, draw)));
            if (map.LargestComponent().Count == sites)
                return map;
        }
        throw new InputException("A hundred Watts-Strogatz draws all fell apart.", "Use more neighbours or less rewiring.");
    }

    /// <summary>
    /// A street-like map in seconds: a shaken grid of 100 m blocks driven at 10 m/s, thinned to a random spanning tree
    /// and 40% of the other streets, which leaves about 2.8 streets at a junction and some dead ends.
    /// </summary>
    public static SiteMap Streets(int sites, long seed)
    {
        RequireSize(sites, 2L * sites);
        RandomStream random = new(seed);
        int columns = (int)Math.Ceiling(Math.Sqrt(sites));
        Position[] places = new Position[sites];
        for (int site = 0; site < sites; site++)
            places[site] = new Position(100 * (site % columns) + 80 * random.NextDouble(), 100 * (site / columns) + 80 * random.NextDouble());
        (int A, int B)[] streets = [.. GridPairs(columns, columns).Where(pair => pair.B < sites)];
        random.Shuffle<(int, int)>(streets);
        DisjointSets joined = new(sites);
        List<Link> links = [];
        foreach ((int a, int b) in streets)
        {
            if (joined.Join(a, b) || random.NextDouble() < 0.4)
                links.Add(new Link(a, b, double.Hypot(places[a].X - places[b].X, places[a].Y - places[b].Y) / 10));
        }
        return SiteMap.FromLinks(Names(sites), links, Clock.Seconds, places).TwoWay();
    }

    private static IEnumerable<(int, int)> Rewired(int sites, int neighbours, double rewiring, RandomStream random)
    {
        HashSet<int>[] near = [.. Enumerable.Range(0, sites).Select(site =>
            Enumerable.Range(-neighbours, 2 * neighbours + 1).Select(offset => (site + offset + sites) % sites).ToHashSet())];
        for (int site = 0; site < sites; site++)
        {
            for (int offset = 1; offset <= neighbours; offset++)
            {
                if (random.NextDouble() >= rewiring || near[site].Count == sites)
                    continue;
                int old = (site + offset) % sites, fresh = site;
                while (near[site].Contains(fresh))
                    fresh = random.NextInt(sites);
                near[site].Remove(old);
                near[old].Remove(site);
                near[site].Add(fresh);
                near[fresh].Add(site);
            }
        }
        return near.SelectMany((others, site) => others.Where(other => other > site).Select(other => (site, other)));
    }

    private static IEnumerable<(int A, int B)> GridPairs(int rows, int columns)
    {
        for (int site = 0; site < rows * columns; site++)
        {
            if (site % columns + 1 < columns)
                yield return (site, site + 1);
            if (site / columns + 1 < rows)
                yield return (site, site + columns);
        }
    }

    private static void RequireSize(long sites, long pairs)
    {
        if (sites < 2)
            throw new InputException("The generated map would have fewer than two sites.", "Ask for a larger one.");
        Limits.Require(sites, Limits.Sites, "sites");
        Limits.Require(2 * pairs, Limits.Links, "links");
    }

    private static Position[] Circle(int sites) =>
        [.. Enumerable.Range(0, sites)
            .Select(site => new Position(Math.Round(double.CosPi(2.0 * site / sites), 9), Math.Round(double.SinPi(2.0 * site / sites), 9)))];

    private static IEnumerable<string> Names(int sites) => Enumerable.Range(0, sites).Select(site => site.ToString(CultureInfo.InvariantCulture));

    private static SiteMap InSteps(Position[] places, IEnumerable<(int A, int B)> pairs) =>
        SiteMap.FromLinks(Names(places.Length), pairs.Select(pair => new Link(pair.A, pair.B, 1)), Clock.Steps, places).TwoWay();
}
