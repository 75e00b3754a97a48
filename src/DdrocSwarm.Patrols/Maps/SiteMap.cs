using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>Named sites and the directed links between them.</summary>
public sealed class SiteMap
{
    /// <summary>A link of no length gets the median link's time over this, which barely changes a delay.</summary>
    private const double InstantLinkDivisor = 1000;

    // The links that leave a site are those from _firstLink[site] up to _firstLink[site + 1].
    private readonly int[] _firstLink;

    private SiteMap(
        ImmutableArray<string> sites,
        ImmutableArray<Link> links,
        Clock clock,
        ImmutableArray<Position> positions,
        bool geographic)
    {
        Sites = sites;
        Links = links;
        Clock = clock;
        Positions = positions;
        Geographic = geographic;
        _firstLink = RowIndex.Starts(sites.Length, links.Select(link => link.From));
    }

    /// <summary>The distinct names of the sites. Everything else refers to a site by its index here.</summary>
    public ImmutableArray<string> Sites { get; }

    /// <summary>
    /// The links, ordered by their ends. None joins a site to itself and no two join the same sites in the same
    /// direction.
    /// </summary>
    public ImmutableArray<Link> Links { get; }

    /// <summary>Whether the links' times are steps or seconds.</summary>
    public Clock Clock { get; }

    /// <summary>One position for each site, or none at all.</summary>
    public ImmutableArray<Position> Positions { get; }

    /// <summary>
    /// How much each site matters, in any scale; empty if the map does not say. On a floor plan it is the square
    /// metres that the site looks after. It is the nominal distribution of a plan that is given no ball.
    /// </summary>
    public ImmutableArray<double> Weights { get; private init; } = [];

    /// <summary>Whether the positions are degrees of longitude and latitude.</summary>
    internal bool Geographic { get; }

    /// <summary>
    /// A second name for each site, or null where it has none; empty if no site has one. Files of weights and
    /// incidents may use it where the sites are named by ids. Labels need not be distinct.
    /// </summary>
    internal ImmutableArray<string?> Labels { get; private init; } = [];

    /// <summary>The name of the building's level that each site is on; empty if the map names no levels.</summary>
    internal ImmutableArray<string> Levels { get; private init; } = [];

    /// <summary>A picture of the floor to draw the map over, if there is one.</summary>
    internal MapBackground? Background { get; private init; }

    /// <summary>Whether every link's time is also its length in metres, so that a speed can still apply.</summary>
    internal bool TimesAreLengths { get; private init; }

    /// <summary>What a map made by <see cref="Under"/> is for. Its links' times then include the dwell.</summary>
    internal RobotConditions Conditions { get; private init; } = RobotConditions.Ideal;

    internal int Count => Sites.Length;

    /// <summary>The number of sites but for the waypoints, to which the map itself gives weight 0.</summary>
    internal int GuardedCount => Count - Weights.Count(weight => weight == 0);

    /// <summary>
    /// Makes a map. Of parallel links the shortest counts, a link from a site to itself is dropped, and in steps
    /// every time is 1.
    /// </summary>
    public static SiteMap FromLinks(
        IEnumerable<string> sites, IEnumerable<Link> links, Clock clock, IEnumerable<Position>? positions = null) =>
        Create(sites, links, clock, positions, geographic: false);

    /// <summary>The map with every link usable both ways, at the shorter of its times.</summary>
    public SiteMap TwoWay() => WithLinks(Links.Concat(Links.Select(link => new Link(link.To, link.From, link.Time))));

    /// <summary>The largest part of the map in which every site reaches every other.</summary>
    public SiteMap LargestComponent() => Part(LargestComponentSites());

    /// <summary>
    /// The map on another clock. Steps forget the travel times; a map without any gets one second a link.
    /// </summary>
    public SiteMap WithClock(Clock clock) => Rebuilt(Links, clock, Weights);

    internal static SiteMap Create(
        IEnumerable<string> sites,
        IEnumerable<Link> links,
        Clock clock,
        IEnumerable<Position>? positions,
        bool geographic,
        IEnumerable<string?>? labels = null,
        IEnumerable<string>? levels = null,
        IEnumerable<double>? weights = null,
        MapBackground? background = null,
        bool timesAreLengths = false,
        RobotConditions? conditions = null)
    {
        ImmutableArray<string> names = [.. sites];
        ImmutableArray<Position> places = [.. positions ?? []];
        CheckSites(names, places);
        Link[] all = [.. links];
        Limits.Require(all.Length, Limits.Links, "links");
        foreach (Link link in all)
            CheckLink(names, link);
        return new SiteMap(names, ShortestOfEach(all, clock), clock, places, geographic)
        {
            Labels = [.. labels ?? []],
            Levels = [.. levels ?? []],
            Weights = [.. weights ?? []],
            Background = background,
            TimesAreLengths = timesAreLengths && clock == Clock.Seconds,
            Conditions = conditions ?? RobotConditions.Ideal,
        };
    }

    internal SiteMap WithLinks(IEnumerable<Link> links) => Rebuilt(links, Clock, Weights);

    internal SiteMap WithWeights(IEnumerable<double> weights) => Rebuilt(Links, Clock, weights);

    /// <summary>The map as real robots meet it: each link takes the dwell at its end too.</summary>
    internal SiteMap Under(RobotConditions conditions)
    {
        if (conditions.IsIdeal)
            return this;
        var links = Links.Select(link => link with { Time = link.Time + conditions.DwellAt(link.To) });
        return Rebuilt(links, Clock, Weights, conditions);
    }

    /// <summary>The whole time of a stay at a site, which like every move ends with the dwell.</summary>
    internal double StayTime(int site, double stay) => stay + Conditions.DwellAt(site);

    /// <summary>A link's time without the dwell.</summary>
    internal double TravelTime(Link link) => Conditions.TravelTime(link.From, link.To, link.Time);

    /// <summary>The map with no link of time 0, on which a robot could make endless moves in no time.</summary>
    internal SiteMap Separated(ICollection<string> notes)
    {
        Link[] instant = [.. Links.Where(link => link.Time == 0)];
        if (instant.Length == 0)
            return this;
        double[] times = [.. Links.Select(link => link.Time).Where(time => time > 0).Order()];
        if (times.Length == 0)
        {
            throw new InputException(
                "Every link takes no time at all.", "Give the links their times or lengths, or use --clock steps.");
        }
        double least = times[times.Length / 2] / InstantLinkDivisor;
        notes.Add($"'{Sites[instant[0].From]}' and '{Sites[instant[0].To]}' are at distance 0. They stay two sites, "
            + Text.Of($"and every link of no length ({instant.Length:N0} in all) ")
            + Text.Of($"is given {least:G3} s, a thousandth of the median link."));
        return WithLinks(Links.Select(link => link.Time == 0 ? link with { Time = least } : link));
    }

    /// <summary>The given sites, in the given order, with the links among them.</summary>
    internal SiteMap Part(IReadOnlyList<int> sites)
    {
        Dictionary<int, int> index = sites.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<Link> links = [];
        foreach (int site in sites)
        {
            foreach (Link link in LinksFrom(site))
            {
                if (index.TryGetValue(link.To, out int to))
                    links.Add(new Link(index[site], to, link.Time));
            }
        }
        return Create(
            Kept(Sites),
            links,
            Clock,
            Kept(Positions),
            Geographic,
            Kept(Labels),
            Kept(Levels),
            Kept(Weights),
            Background,
            TimesAreLengths,
            Conditions.On(sites));

        IEnumerable<T> Kept<T>(ImmutableArray<T> all) => all.IsEmpty ? [] : sites.Select(site => all[site]);
    }

    internal ReadOnlySpan<Link> LinksFrom(int site) =>
        Links.AsSpan(_firstLink[site], _firstLink[site + 1] - _firstLink[site]);

    /// <summary>The index in <see cref="Links"/> of the link between two sites, or −1.</summary>
    internal int IndexOf(int from, int to)
    {
        int low = _firstLink[from];
        int high = _firstLink[from + 1];
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Links[middle].To < to)
                low = middle + 1;
            else
                high = middle;
        }
        return low < _firstLink[from + 1] && Links[low].To == to ? low : -1;
    }

    /// <summary>Refuses a map on which no one robot could reach every site and return.</summary>
    internal void RequireConnected()
    {
        int[] main = LargestComponentSites();
        if (main.Length == Count)
            return;
        string outside = Text.Some(Enumerable.Range(0, Count).Except(main).Select(site => Sites[site]));
        string remedy = main.Length == 1
            ? "No two sites reach each other, so add the links that lead back."
            : "Add the missing links, or use --largest-component to keep the "
                + Text.Of($"{main.Length:N0} of {Count:N0} sites that all reach each other.");
        throw new InputException(
            $"The map is not connected: {outside} cannot reach, or cannot be reached from, '{Sites[main[0]]}'.",
            remedy);
    }

    private SiteMap Rebuilt(
        IEnumerable<Link> links, Clock clock, IEnumerable<double> weights, RobotConditions? conditions = null) =>
        Create(
            Sites,
            links,
            clock,
            Positions,
            Geographic,
            Labels,
            Levels,
            weights,
            Background,
            TimesAreLengths,
            conditions ?? Conditions);

    private int[] LargestComponentSites() => Components.Largest(Count, Links.Select(link => (link.From, link.To)));

    // Sorts the links in place, so that of parallel ones the shortest comes first.
    private static ImmutableArray<Link> ShortestOfEach(Link[] links, Clock clock)
    {
        Array.Sort(links, ByEndsThenTime);
        List<Link> kept = new(links.Length);
        foreach (Link link in links)
        {
            bool parallel = kept.Count > 0 && kept[^1].From == link.From && kept[^1].To == link.To;
            if (link.From != link.To && !parallel)
                kept.Add(clock == Clock.Steps ? link with { Time = 1 } : link);
        }
        return [.. kept];
    }

    private static int ByEndsThenTime(Link a, Link b)
    {
        if (a.From != b.From)
            return a.From - b.From;
        return a.To != b.To ? a.To - b.To : a.Time.CompareTo(b.Time);
    }

    private static void CheckSites(ImmutableArray<string> names, ImmutableArray<Position> places)
    {
        if (names.IsEmpty)
            throw new InputException("The map has no sites.", "Give at least two sites and a link between them.");
        Limits.Require(names.Length, Limits.Sites, "sites");
        HashSet<string> seen = [];
        foreach (string name in names)
        {
            if (string.IsNullOrWhiteSpace(name) || !seen.Add(name))
            {
                throw new InputException(
                    $"The site name '{name}' is empty or used twice.", "Give every site a name of its own.");
            }
        }
        bool finite = places.All(place => double.IsFinite(place.X) && double.IsFinite(place.Y));
        if (!places.IsEmpty && (places.Length != names.Length || !finite))
        {
            throw new InputException(
                "The positions do not give two finite numbers for each site.", "Give every site a position, or none.");
        }
    }

    private static void CheckLink(ImmutableArray<string> names, Link link)
    {
        if ((uint)link.From >= names.Length || (uint)link.To >= names.Length)
        {
            throw new InputException(
                Text.Of($"A link joins sites {link.From} and {link.To}."),
                Text.Of($"Number the sites from 0 to {names.Length - 1}."));
        }
        if (!(link.Time >= 0 && link.Time <= Limits.Time))
        {
            throw new InputException(
                Text.Of($"The link from '{names[link.From]}' to '{names[link.To]}' takes {link.Time}."),
                Text.Of($"Use a time from 0 to {Limits.Time:N0} seconds."));
        }
    }
}
