using System.Globalization;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Generated two-way maps whose sites are named 0, 1, 2 and so on.</summary>
internal static class MapGenerators
{
    private const int MostDraws = 100;

    private const double BlockMetres = 100;
    private const double JunctionShiftMetres = 80;
    private const double MetresPerSecond = 10;

    /// <summary>Keeping this share of the streets beyond a spanning tree leaves about 2.8 at a junction.</summary>
    private const double KeptStreets = 0.4;

    /// <summary>Positions on a circle are rounded, so that no platform's sine shows in a plan.</summary>
    private const int PositionDigits = 9;

    public static SiteMap Ring(int sites)
    {
        RequireSize(sites, pairs: sites);
        return InSteps(Circle(sites), Enumerable.Range(0, sites).Select(site => (site, (site + 1) % sites)));
    }

    public static SiteMap Complete(int sites)
    {
        RequireSize(sites, pairs: (long)sites * (sites - 1) / 2);
        IEnumerable<(int, int)> pairs =
            from a in Enumerable.Range(0, sites)
            from b in Enumerable.Range(0, a)
            select (a, b);
        return InSteps(Circle(sites), pairs);
    }

    public static SiteMap Grid(int rows, int columns)
    {
        long sites = Math.Min(rows, columns) < 1 ? 0 : (long)rows * columns;
        RequireSize(sites, pairs: 2 * sites);
        Position[] positions = new Position[sites];
        for (int site = 0; site < sites; site++)
            positions[site] = new Position(site % columns, site / columns);
        return InSteps(positions, GridPairs(rows, columns));
    }

    /// <summary>
    /// A ring lattice with <paramref name="neighbours"/> a side, each link rewired with the given probability.
    /// A draw that falls apart is redrawn.
    /// </summary>
    public static SiteMap WattsStrogatz(int sites, int neighbours, double rewiring, long seed)
    {
        if (neighbours < 1 || 2L * neighbours >= sites || rewiring is not (>= 0 and <= 1))
        {
            string settings = Text.Of($"{sites} sites, {neighbours} neighbours a side and rewiring {rewiring}");
            throw new InputException(
                $"No Watts-Strogatz map has {settings}.",
                "Use at least 1 neighbour a side, more than twice as many sites, and rewiring from 0 to 1.");
        }
        RequireSize(sites, pairs: (long)sites * neighbours);
        for (int draw = 0; draw < MostDraws; draw++)
        {
            SiteMap map = InSteps(Circle(sites), Rewired(sites, neighbours, rewiring, new RandomStream(seed, draw)));
            if (map.LargestComponent().Count == sites)
                return map;
        }
        throw new InputException(
            "A hundred Watts-Strogatz draws all fell apart.",
            "Use more neighbours or less rewiring.");
    }

    /// <summary>
    /// A street-like map in seconds, with some dead ends: a grid of blocks whose junctions are shifted at random,
    /// thinned to a random spanning tree and some of the other streets.
    /// </summary>
    public static SiteMap Streets(int sites, long seed)
    {
        RequireSize(sites, pairs: 2L * sites);
        RandomStream random = new(seed);
        int columns = (int)Math.Ceiling(Math.Sqrt(sites));
        Position[] positions = new Position[sites];
        for (int site = 0; site < sites; site++)
        {
            double x = BlockMetres * (site % columns) + JunctionShiftMetres * random.NextDouble();
            double y = BlockMetres * (site / columns) + JunctionShiftMetres * random.NextDouble();
            positions[site] = new Position(x, y);
        }

        (int A, int B)[] streets = [.. GridPairs(columns, columns).Where(pair => pair.B < sites)];
        random.Shuffle<(int, int)>(streets);
        DisjointSets joined = new(sites);
        List<Link> links = [];
        foreach ((int a, int b) in streets)
        {
            bool inTree = joined.Join(a, b);
            double metres = double.Hypot(positions[a].X - positions[b].X, positions[a].Y - positions[b].Y);
            if (inTree || random.NextDouble() < KeptStreets)
                links.Add(new Link(a, b, metres / MetresPerSecond));
        }
        return SiteMap.FromLinks(Names(sites), links, Clock.Seconds, positions).TwoWay();
    }

    private static IEnumerable<(int, int)> Rewired(int sites, int neighbours, double rewiring, RandomStream random)
    {
        // A site counts as joined to itself, which keeps a rewired link from ending where it starts.
        IEnumerable<int> offsets = Enumerable.Range(-neighbours, 2 * neighbours + 1);
        HashSet<int>[] joined = new HashSet<int>[sites];
        for (int site = 0; site < sites; site++)
            joined[site] = [.. offsets.Select(offset => (site + offset + sites) % sites)];

        for (int site = 0; site < sites; site++)
        {
            for (int offset = 1; offset <= neighbours; offset++)
            {
                if (random.NextDouble() >= rewiring || joined[site].Count == sites)
                    continue;
                int oldEnd = (site + offset) % sites;
                int newEnd = site;
                while (joined[site].Contains(newEnd))
                    newEnd = random.NextInt(sites);
                joined[site].Remove(oldEnd);
                joined[oldEnd].Remove(site);
                joined[site].Add(newEnd);
                joined[newEnd].Add(site);
            }
        }
        return from site in Enumerable.Range(0, sites)
               from other in joined[site]
               where other > site
               select (site, other);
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

    private static Position[] Circle(int sites)
    {
        Position[] positions = new Position[sites];
        for (int site = 0; site < sites; site++)
        {
            double halfTurns = 2.0 * site / sites;
            double x = Math.Round(double.CosPi(halfTurns), PositionDigits);
            double y = Math.Round(double.SinPi(halfTurns), PositionDigits);
            positions[site] = new Position(x, y);
        }
        return positions;
    }

    private static IEnumerable<string> Names(int sites) =>
        Enumerable.Range(0, sites).Select(site => site.ToString(CultureInfo.InvariantCulture));

    private static SiteMap InSteps(Position[] positions, IEnumerable<(int A, int B)> pairs)
    {
        IEnumerable<Link> links = pairs.Select(pair => new Link(pair.A, pair.B, 1));
        return SiteMap.FromLinks(Names(positions.Length), links, Clock.Steps, positions).TwoWay();
    }
}
