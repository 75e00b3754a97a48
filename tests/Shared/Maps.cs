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

    public static SiteMap Path(int sites) => TwoWay(sites, Enumerable.Range(1, sites - 1).Select(site => (site - 1, site)));

    /// <summary>Two cliques joined by a path.</summary>
    public static SiteMap Barbell(int clique, int bar) => TwoWay(2 * clique + bar,
        Enumerable.Range(0, clique).SelectMany(a => Enumerable.Range(0, a).SelectMany(b => new[] { (a, b), (a + clique + bar, b + clique + bar) }))
            .Concat(Enumerable.Range(clique, bar + 1).Select(site => (site - 1, site))));

    public static SiteMap OneWayRing(int sites) =>
        SiteMap.FromLinks(Names(sites), Enumerable.Range(0, sites).Select(site => new Link(site, (site + 1) % sites, 1)), Clock.Steps);

    /// <summary>A random tree with some further links, all two-way, with times from 0.5 to 10.5.</summary>
    public static SiteMap Random(int sites, int further, Clock clock, int seed)
    {
        RandomStream random = new(seed);
        return SiteMap.FromLinks(Names(sites), Enumerable.Range(1, sites - 1 + further).Select(k =>
            new Link(k < sites ? k : random.NextInt(sites), random.NextInt(Math.Min(k, sites)), 0.5 + 10 * random.NextDouble())).ToList(), clock).TwoWay();
    }

    /// <summary>A one-way ring with random one-way short cuts.</summary>
    public static SiteMap RandomOneWay(int sites, int further, Clock clock, int seed)
    {
        RandomStream random = new(seed);
        return SiteMap.FromLinks(Names(sites), Enumerable.Range(0, sites + further).Select(k => new Link(
            k < sites ? k : random.NextInt(sites), k < sites ? (k + 1) % sites : random.NextInt(sites), 0.5 + 10 * random.NextDouble())).ToList(), clock);
    }

    /// <summary>A chain with random probabilities on a map's links, and <paramref name="copies"/> states at each site.</summary>
    public static Patrol RandomChain(SiteMap map, int copies, int seed)
    {
        RandomStream random = new(seed);
        List<Move> moves = [];
        foreach (Link link in map.Links.Append(new Link(0, 0, 1)))
        {
            for (int pair = 0; pair < copies * copies; pair++)
                moves.Add(new Move(link.From * copies + pair / copies, link.To * copies + pair % copies, 0.1 + random.NextDouble(), link.Time));
        }
        return Patrol.FromFlows(Enumerable.Range(0, map.Count * copies).Select(state => state / copies), moves);
    }

    public static double[] RandomWeights(int count, int seed, double spread = 1)
    {
        RandomStream random = new(seed, 7);
        return Vectors.Of(count, _ => Math.Exp(spread * 2 * random.NextDouble()));
    }
}
