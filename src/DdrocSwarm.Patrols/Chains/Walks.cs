namespace DdrocSwarm.Patrols;

/// <summary>The chains that people use when they design nothing.</summary>
internal static class Walks
{
    /// <summary>Each link out of a site is equally likely.</summary>
    public static Patrol Random(SiteMap map)
    {
        Move[] flows = [.. map.Links.Select(link => new Move(link.From, link.To, 1, link.Time))];
        return Patrol.FromFlows(Enumerable.Range(0, map.Count), flows);
    }

    /// <summary>
    /// A random walk that refuses some steps, and stays instead, so as to keep the given visit shares, or else uniform
    /// ones. It can use only links with a way back, and is null if those do not join the map.
    /// </summary>
    public static Patrol? Metropolis(SiteMap map, double[]? shares, double stay)
    {
        SiteMap twoWay = map.WithLinks(map.Links.Where(link => map.IndexOf(link.To, link.From) >= 0));
        int[] components = Components.Label(map.Count, twoWay.Links.Select(link => (link.From, link.To)));
        if (components.Any(component => component != 0))
            return null;

        List<Move> flows = [];
        for (int site = 0; site < map.Count; site++)
        {
            double refused = 0;
            foreach (Link link in twoWay.LinksFrom(site))
            {
                double accepted = Math.Min(Proposed(site), Proposed(link.To));
                flows.Add(new Move(site, link.To, accepted, link.Time));
                refused += Proposed(site) - accepted;
            }
            flows.Add(new Move(site, site, refused, map.StayTime(site, stay)));
        }
        return Patrol.FromFlows(Enumerable.Range(0, map.Count), flows);

        double Proposed(int site) => (shares?[site] ?? 1) / twoWay.LinksFrom(site).Length;
    }
}
