using DdrocSwarm.Numerics;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Testing;

/// <summary>Small maps and chains for tests.</summary>
internal static class Maps
{
    public static IEnumerable<string> Names(int sites) => Enumerable.Range(0, sites).Select(site => $"s{site}");

    public static SiteMap TwoWay(int sites, IEnumerable<(int A, int B)> pairs) =>
        SiteMap.FromLinks(Names(sites), pairs.Select(pair => new Link(pair.A, pair.B, 1)), Clock.Steps).TwoWay();

    public static SiteMap Star(int sites) => TwoWay(sites, Enumerable.Range(1, sites - 1).Select(leaf => (0, leaf)));

    public static SiteMap Path(int sites) =>
        TwoWay(sites, Enumerable.Range(1, sites - 1).Select(site => (site - 1, site)));

    /// <summary>Two cliques joined by a path.</summary>
    public static SiteMap Barbell(int clique, int bar)
    {
        int secondClique = clique + bar;
        List<(int, int)> pairs = [];
        for (int a = 0; a < clique; a++)
        {
            for (int b = 0; b < a; b++)
                pairs.AddRange((a, b), (secondClique + a, secondClique + b));
        }
        for (int site = clique; site <= secondClique; site++)
            pairs.Add((site - 1, site));
        return TwoWay(2 * clique + bar, pairs);
    }

    public static SiteMap OneWayRing(int sites)
    {
        IEnumerable<Link> links = Enumerable.Range(0, sites).Select(site => new Link(site, (site + 1) % sites, 1));
        return SiteMap.FromLinks(Names(sites), links, Clock.Steps);
    }

    /// <summary>A random tree with some further links, all two-way.</summary>
    public static SiteMap Random(int sites, int further, Clock clock, int seed)
    {
        RandomStream random = new(seed);
        List<Link> links = [];
        for (int site = 1; site < sites; site++)
            links.Add(new Link(site, random.NextInt(site), RandomTime(ref random)));
        for (int k = 0; k < further; k++)
            links.Add(RandomLink(sites, ref random));
        return SiteMap.FromLinks(Names(sites), links, clock).TwoWay();
    }

    /// <summary>A one-way ring with random one-way short cuts.</summary>
    public static SiteMap RandomOneWay(int sites, int further, Clock clock, int seed)
    {
        RandomStream random = new(seed);
        List<Link> links = [];
        for (int site = 0; site < sites; site++)
            links.Add(new Link(site, (site + 1) % sites, RandomTime(ref random)));
        for (int k = 0; k < further; k++)
            links.Add(RandomLink(sites, ref random));
        return SiteMap.FromLinks(Names(sites), links, clock);
    }

    /// <summary>A random chain on a map's links, with <paramref name="copies"/> states at each site.</summary>
    public static Patrol RandomChain(SiteMap map, int copies, int seed)
    {
        RandomStream random = new(seed);
        List<Move> moves = [];
        foreach (Link link in map.Links.Append(new Link(0, 0, 1)))
        {
            for (int pair = 0; pair < copies * copies; pair++)
            {
                int from = link.From * copies + pair / copies;
                int to = link.To * copies + pair % copies;
                moves.Add(new Move(from, to, 0.1 + random.NextDouble(), link.Time));
            }
        }
        return Patrol.FromFlows(Enumerable.Range(0, map.Count * copies).Select(state => state / copies), moves);
    }

    public static double[] RandomWeights(int count, int seed, double spread = 1)
    {
        RandomStream random = new(seed, 7);
        return Vectors.Of(count, _ => Math.Exp(spread * 2 * random.NextDouble()));
    }

    private static Link RandomLink(int sites, ref RandomStream random) =>
        new(random.NextInt(sites), random.NextInt(sites), RandomTime(ref random));

    private static double RandomTime(ref RandomStream random) => 0.5 + 10 * random.NextDouble();
}
