using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Random cuts of a map into connected zones, and random changes that keep them connected. A cut lists each zone's sites in rising order.</summary>
internal sealed class MapPartitioner(SiteMap twoWay, RandomStream random)
{
    private RandomStream _random = random;

    /// <summary>A cut into zones of about equal size, as a start.</summary>
    public int[][] Fresh(int zones) => [.. Divide([.. Enumerable.Range(0, twoWay.Count)], zones)];

    /// <summary>A cut near the given one, or null if the change drawn is not possible. The zone that suffers most is changed more often.</summary>
    public int[][]? Vary(int[][] cut, int worst)
    {
        int[] owner = Owners(cut);
        int zone = _random.NextInt(3) == 0 ? worst : _random.NextInt(cut.Length);
        Link[] border = [.. cut[zone].SelectMany(site => twoWay.LinksFrom(site).ToArray()).Where(link => owner[link.To] != zone)];
        Link across = border[_random.NextInt(border.Length)];
        int other = owner[across.To], change = _random.NextInt(10);
        int[] both = [.. cut[zone].Concat(cut[other]).Order()];
        int[][] varied = [.. cut];
        if (change < (cut[zone].Length > 100 ? 2 : 6))
        {
            // A border site goes over, and takes along whatever it alone held on to the zone.
            if (cut[zone].Length == 1)
                return null;
            int[] rest = [.. cut[zone].Where(site => site != across.From)];
            int[] kept = [.. Components.Largest(rest.Length, twoWay.Part(rest).Links.Select(link => (link.From, link.To))).Select(k => rest[k])];
            (varied[zone], varied[other]) = (kept, [.. both.Except(kept)]);
        }
        else if (change < 9 || zone == worst || other == worst || cut[worst].Length == 1)
            (varied[zone], varied[other]) = Split(both,
                (double)cut[zone].Length / both.Length * (zone == worst ? 1 - 0.3 * _random.NextDouble() : 0.5 + _random.NextDouble()));
        else
        {
            // Two neighbours merge, which frees a robot to halve the worst zone.
            varied[zone] = both;
            (varied[worst], varied[other]) = Split(cut[worst], 0.5);
        }
        return varied;
    }

    public static int[] Owners(int[][] cut)
    {
        int[] owner = new int[cut.Sum(zone => zone.Length)];
        for (int zone = 0; zone < cut.Length; zone++)
        {
            foreach (int site in cut[zone])
                owner[site] = zone;
        }
        return owner;
    }

    private List<int[]> Divide(int[] sites, int zones)
    {
        List<int[]> done = [];
        for (Stack<(int[] Sites, int Zones)> open = new([(sites, zones)]); open.TryPop(out (int[] Sites, int Zones) part);)
        {
            if (part.Zones == 1 || part.Zones == part.Sites.Length)
            {
                done.AddRange(part.Sites.Chunk(part.Sites.Length / part.Zones));
                continue;
            }
            (int[] near, int[] far) = Split(part.Sites, (double)(part.Zones / 2) / part.Zones);
            int share = (int)Math.Round((double)part.Zones * near.Length / part.Sites.Length);
            share = Math.Clamp(share, Math.Max(1, part.Zones - far.Length), Math.Min(near.Length, part.Zones - 1));
            open.Push((near, share));
            open.Push((far, part.Zones - share));
        }
        return done;
    }

    // Sites are ranked by how much nearer they are to one pole than to another, and each pole takes what it reaches of its end of the ranking.
    private (int[] Near, int[] Far) Split(int[] sites, double share)
    {
        SiteMap part = twoWay.Part(sites);
        part = part.WithClock(Clock.Seconds)
            .WithLinks(part.Links.Where(link => link.From < link.To).Select(link => link with { Time = 1 + _random.NextDouble() })).TwoWay();
        int first = Distant(part, _random.NextInt(sites.Length)), second = Distant(part, first);
        double[] lead = Vectors.Plus(ShortestPaths.From(part, first).Times, -1, ShortestPaths.From(part, second).Times);
        double line = lead.Order().ElementAt(Math.Clamp((int)(share * sites.Length), 0, sites.Length - 1)) + (_random.NextInt(2) - 0.5) * 1e-6;
        bool[] near = [.. lead.Select((value, site) => site == first || (site != second && value < line))];
        bool[] far = Reach(part, second, site => !near[site]);
        bool[] nearKept = Reach(part, first, site => !far[site]);
        return ([.. sites.Where((_, k) => nearKept[k])], [.. sites.Where((_, k) => !nearKept[k])]);
    }

    // One of the sites in the farther half from a given one, with a lean toward the farthest.
    private int Distant(SiteMap part, int from)
    {
        double[] times = ShortestPaths.From(part, from).Times;
        return Enumerable.Range(0, part.Count).OrderByDescending(site => times[site]).ElementAt((int)(Math.Pow(_random.NextDouble(), 2) * (part.Count / 2)));
    }

    private static bool[] Reach(SiteMap part, int start, Predicate<int> allowed)
    {
        bool[] reached = new bool[part.Count];
        reached[start] = true;
        for (Stack<int> open = new([start]); open.TryPop(out int site);)
        {
            foreach (Link link in part.LinksFrom(site))
            {
                if (reached[link.To] || !allowed(link.To))
                    continue;
                reached[link.To] = true;
                open.Push(link.To);
            }
        }
        return reached;
    }
}
