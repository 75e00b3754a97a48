namespace DdrocSwarm.Patrols;

/// <summary>A place from which no robot reaches a guarded site in time.</summary>
/// <param name="From">The site that the robot leaves.</param>
/// <param name="Target">The site that the intruder then strikes.</param>
/// <param name="Needed">The least time in which the robot gets there; infinite if only by links ruled out.</param>
internal sealed record OutOfReach(int From, int Target, double Needed);

/// <summary>
/// The links that a patrol with any chance at all may take. After any other, some guarded site is too far to reach in
/// time. Shutting those lengthens other trips, so it is repeated until nothing changes.
/// </summary>
/// <param name="Map">The map with those links only.</param>
/// <param name="Obstacle">Why the chance is 0 for every patrol; null if it need not be.</param>
internal sealed record TimelyLinks(SiteMap Map, OutOfReach? Obstacle)
{
    public static TimelyLinks Of(
        SiteMap map, Threat threat, int[] requiredSites, double? stay, CancellationToken cancellation)
    {
        Strike[] strikes = threat.Strikes();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            // For each link, the strike for which it is latest. For each site, the same if it may choose its link.
            Lateness[] afterLink = [.. map.Links.Select(_ => Lateness.None)];
            Lateness[] afterSite = [.. map.Sites.Select(_ => Lateness.None)];
            SiteMap reversed = map.WithLinks(map.Links.Select(link => new Link(link.To, link.From, link.Time)));
            foreach (Strike strike in strikes)
            {
                double[] toTarget = ShortestPaths.From(reversed, strike.Site).Times;
                Measure(map, toTarget, strike, stay ?? double.PositiveInfinity, afterLink, afterSite);
            }

            bool[] isLate = threat.Watch == WatchKind.Departure
                ? [.. afterLink.Select(lateness => lateness.IsLate)]
                : [.. map.Links.Select(link => afterSite[link.To].IsLate)];
            if (Stranded(map, requiredSites, afterSite, afterLink, threat.Watch) is { } obstacle)
                return new TimelyLinks(map, obstacle);
            if (!isLate.Contains(true))
                return new TimelyLinks(map, CutOff(map, requiredSites, strikes[0].Site));
            map = map.WithLinks(map.Links.Where((_, link) => !isLate[link]));
        }
    }

    // Every site reaches those that are attacked by now, but one that is not may have lost its links in.
    private static OutOfReach? CutOff(SiteMap map, int[] requiredSites, int attacked)
    {
        double[] times = ShortestPaths.From(map, attacked).Times;
        int farthest = requiredSites.MaxBy(site => times[site]);
        return double.IsFinite(times[farthest]) ? null : new OutOfReach(attacked, farthest, times[farthest]);
    }

    private static void Measure(
        SiteMap map, double[] toTarget, Strike strike, double stay, Lateness[] afterLink, Lateness[] afterSite)
    {
        int index = 0;
        for (int site = 0; site < map.Count; site++)
        {
            // A watcher of arrivals cannot know that the robot will not stay. One of departures waits until it goes.
            bool mayStay = site == strike.Site && strike.Watch == WatchKind.Arrival;
            double quickest = mayStay ? map.StayTime(site, stay) : double.PositiveInfinity;
            foreach (Link link in map.LinksFrom(site))
            {
                double needed = link.Time + toTarget[link.To];
                afterLink[index] = afterLink[index].Or(new Lateness(strike, needed));
                quickest = Math.Min(quickest, needed);
                index++;
            }
            afterSite[site] = afterSite[site].Or(new Lateness(strike, quickest));
        }
    }

    // The worst of the sites that must be visited and cannot be left in time for every strike.
    private static OutOfReach? Stranded(
        SiteMap map, int[] requiredSites, Lateness[] afterSite, Lateness[] afterLink, WatchKind watch)
    {
        int worst = requiredSites.MaxBy(site => afterSite[site].Ratio);
        if (afterSite[worst].IsLate)
            return new OutOfReach(worst, afterSite[worst].Strike.Site, afterSite[worst].Needed);
        if (watch == WatchKind.Arrival)
            return null;
        ILookup<int, Lateness> waysOut = map.Links.Zip(afterLink).ToLookup(way => way.First.From, way => way.Second);
        foreach (int site in requiredSites)
        {
            Lateness best = waysOut[site].MinBy(lateness => lateness.Ratio);
            if (best.IsLate)
                return new OutOfReach(site, best.Strike.Site, best.Needed);
        }
        return null;
    }

    private readonly record struct Lateness(Strike Strike, double Needed)
    {
        public static Lateness None => new(new Strike(0, 1, default), 0);

        public double Ratio => Needed / Strike.Time;

        public bool IsLate => Needed > Strike.Deadline;

        public Lateness Or(Lateness other) => other.Ratio > Ratio ? other : this;
    }
}
