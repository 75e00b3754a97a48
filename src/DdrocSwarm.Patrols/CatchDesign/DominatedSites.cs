namespace DdrocSwarm.Patrols;

/// <summary>
/// Finds the sites that a watcher of departures never prefers. If a site lies on every way between two others whose
/// attacks are no longer, then wherever the robot is, it passes that site before it reaches one of them.
/// That proves nothing of a site where the robot may miss him.
/// </summary>
internal static class DominatedSites
{
    /// <summary>The strikes that can set the least chance, in order of their sites.</summary>
    public static Strike[] Remove(SiteMap map, Strike[] strikes) =>
        [.. strikes.Where(strike => !IsDominated(map, strike, strikes))];

    private static bool IsDominated(SiteMap map, Strike strike, Strike[] all) =>
        strike is { Watch: WatchKind.Departure, Detection: 1 } && SeparatesOthers(map, strike, all);

    private static bool SeparatesOthers(SiteMap map, Strike strike, Strike[] all)
    {
        DisjointSets parts = new(map.Count);
        foreach (Link link in map.Links.Where(link => link.From != strike.Site && link.To != strike.Site))
            parts.Join(link.From, link.To);
        IEnumerable<Strike> harder = all.Where(other => other.Site != strike.Site && other.Time <= strike.Time);
        return harder.Select(other => parts.Find(other.Site)).Distinct().Skip(1).Any();
    }
}
