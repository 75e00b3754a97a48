namespace DdrocSwarm.Patrols;

/// <summary>Tells whether a map's links are alike in both directions.</summary>
internal static class LinkSymmetry
{
    private const double Tolerance = 1e-9;

    /// <summary>The first link with no way back that takes as long to travel, or null if there is none.</summary>
    public static Link? FirstAsymmetricLink(this SiteMap map)
    {
        foreach (Link link in map.Links)
        {
            int back = map.IndexOf(link.To, link.From);
            if (back < 0 || Math.Abs(map.TravelTime(map.Links[back]) - map.TravelTime(link)) > Tolerance * link.Time)
                return link;
        }
        return null;
    }
}
