using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Random cuts of a map into connected zones, and random changes that keep them connected.
/// A cut lists each zone's sites in rising order.
/// </summary>
internal sealed class MapPartitioner(SiteMap twoWay, RandomStream random)
{
    /// <summary>On a larger map there is no time for enough changes to even out a random cut.</summary>
    private const int MostSitesToBisect = 1000;

    /// <summary>One change in so many is made to the zone that suffers most.</summary>
    private const int WorstZoneOdds = 3;

    // Of ten changes, so many hand over a border site. That does little for a large zone, which is split anew instead.
    private const int ChangeKinds = 10;
    private const int HandOversWhenSmall = 6;
    private const int HandOversWhenLarge = 2;
    private const int LargeZone = 100;

    /// <summary>The most by which a new split shrinks the zone that suffers most.</summary>
    private const double MostShrinkage = 0.3;

    /// <summary>Puts sites that tie with the dividing line all on one side or all on the other.</summary>
    private const double TieBreak = 1e-6;

    private RandomStream _random = random;

    /// <summary>The zone that each site belongs to.</summary>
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

    /// <summary>A cut into zones of about equal size, made level by level on a large map.</summary>
    public int[][] EvenCut(int zones, CancellationToken cancellation)
    {
        if (twoWay.Count <= MostSitesToBisect)
            return RandomCut(zones);
        double[] loads = Vectors.Of(twoWay.Count, _ => 1);
        return MultilevelCut.Of(twoWay, loads, zones, new RandomStream((long)_random.NextBits()), cancellation);
    }

    /// <summary>A cut into zones of roughly equal size, by recursive bisection.</summary>
    public int[][] RandomCut(int zones)
    {
        List<int[]> done = [];
        Stack<(int[] Sites, int Zones)> open = [];
        open.Push(([.. Enumerable.Range(0, twoWay.Count)], zones));
        while (open.TryPop(out (int[] Sites, int Zones) part))
        {
            if (part.Zones == 1 || part.Zones == part.Sites.Length)
            {
                done.AddRange(part.Sites.Chunk(part.Sites.Length / part.Zones));
                continue;
            }
            (int[] near, int[] far) = Bisect(part.Sites, (double)(part.Zones / 2) / part.Zones);
            int bySize = (int)Math.Round((double)part.Zones * near.Length / part.Sites.Length);
            int least = Math.Max(1, part.Zones - far.Length);
            int most = Math.Min(near.Length, part.Zones - 1);
            int nearZones = Math.Clamp(bySize, least, most);
            open.Push((near, nearZones));
            open.Push((far, part.Zones - nearZones));
        }
        return [.. done];
    }

    /// <summary>A cut near the given one, or null if the change drawn is not possible.</summary>
    public int[][]? Vary(int[][] cut, int worst)
    {
        int[] owner = Owners(cut);
        int zone = _random.NextInt(WorstZoneOdds) == 0 ? worst : _random.NextInt(cut.Length);
        IEnumerable<Link> leaving = cut[zone].SelectMany(site => twoWay.LinksFrom(site).ToArray());
        Link[] border = [.. leaving.Where(link => owner[link.To] != zone)];
        Link across = border[_random.NextInt(border.Length)];
        int neighbour = owner[across.To];
        int[] both = [.. cut[zone].Concat(cut[neighbour]).Order()];
        int[][] varied = [.. cut];

        int change = _random.NextInt(ChangeKinds);
        bool canFreeRobot = zone != worst && neighbour != worst && cut[worst].Length > 1;
        if (change < (cut[zone].Length > LargeZone ? HandOversWhenLarge : HandOversWhenSmall))
        {
            if (cut[zone].Length == 1)
                return null;
            varied[zone] = Without(cut[zone], across.From);
            varied[neighbour] = [.. both.Except(varied[zone])];
        }
        else if (change == ChangeKinds - 1 && canFreeRobot)
        {
            // Two neighbours merge, which frees a robot to halve the worst zone.
            varied[zone] = both;
            (varied[worst], varied[neighbour]) = Bisect(cut[worst], 0.5);
        }
        else
        {
            double growth = zone == worst ? 1 - MostShrinkage * _random.NextDouble() : 0.5 + _random.NextDouble();
            (varied[zone], varied[neighbour]) = Bisect(both, (double)cut[zone].Length / both.Length * growth);
        }
        return varied;
    }

    // A site that leaves takes along whatever it alone held on to the zone.
    private int[] Without(int[] zone, int leaver)
    {
        int[] rest = [.. zone.Where(site => site != leaver)];
        int[] connected = Components.Largest(rest.Length, twoWay.Part(rest).Links.Select(link => (link.From, link.To)));
        return [.. connected.Select(k => rest[k])];
    }

    // Sites are ranked by how much nearer they are to one pole than to another.
    // Each pole takes what it reaches of its end of the ranking.
    private (int[] Near, int[] Far) Bisect(int[] sites, double nearShare)
    {
        SiteMap part = WithRandomTimes(twoWay.Part(sites));
        int nearPole = DistantSite(part, _random.NextInt(sites.Length));
        int farPole = DistantSite(part, nearPole);
        double[] fromNear = ShortestPaths.From(part, nearPole).Times;
        double[] fromFar = ShortestPaths.From(part, farPole).Times;
        double[] lead = Vectors.Plus(fromNear, -1, fromFar);
        int rank = Math.Clamp((int)(nearShare * sites.Length), 0, sites.Length - 1);
        double line = lead.Order().ElementAt(rank) + (_random.NextInt(2) - 0.5) * TieBreak;

        bool[] ranksNear = [.. lead.Select((value, site) => site == nearPole || (site != farPole && value < line))];
        bool[] reachedFromFar = Reachable(part, farPole, site => !ranksNear[site]);
        bool[] isNear = Reachable(part, nearPole, site => !reachedFromFar[site]);
        return ([.. sites.Where((_, k) => isNear[k])], [.. sites.Where((_, k) => !isNear[k])]);
    }

    private SiteMap WithRandomTimes(SiteMap part)
    {
        List<Link> links = [];
        foreach (Link link in part.Links.Where(link => link.From < link.To))
            links.Add(link with { Time = 1 + _random.NextDouble() });
        return part.WithClock(Clock.Seconds).WithLinks(links).TwoWay();
    }

    // One of the sites in the farther half from a given one, with a lean toward the farthest.
    private int DistantSite(SiteMap part, int from)
    {
        double[] times = ShortestPaths.From(part, from).Times;
        int rank = (int)(Math.Pow(_random.NextDouble(), 2) * (part.Count / 2));
        return Enumerable.Range(0, part.Count).OrderByDescending(site => times[site]).ElementAt(rank);
    }

    private static bool[] Reachable(SiteMap part, int start, Predicate<int> isAllowed)
    {
        bool[] reached = new bool[part.Count];
        reached[start] = true;
        Stack<int> open = new([start]);
        while (open.TryPop(out int site))
        {
            foreach (Link link in part.LinksFrom(site))
            {
                if (reached[link.To] || !isAllowed(link.To))
                    continue;
                reached[link.To] = true;
                open.Push(link.To);
            }
        }
        return reached;
    }
}
