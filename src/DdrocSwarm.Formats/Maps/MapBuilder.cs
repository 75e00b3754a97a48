using System.Globalization;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Sites and links as a file lists them. Every format fills one, for the same checks and notes.</summary>
internal sealed class MapBuilder
{
    /// <summary>No robot's map has a median link this short, in metres, while 0.02 degrees are about 2 km.</summary>
    private const double ImplausiblyShort = 0.02;

    private readonly Dictionary<string, int> _index = [];
    private readonly List<string> _names = [];
    private readonly List<Position?> _positions = [];
    private readonly List<string?> _labels = [];
    private readonly List<string?> _levels = [];
    private readonly List<ListedLink> _links = [];

    public Measure Measure { get; set; }

    public bool Geographic { get; set; }

    /// <summary>
    /// Whether sites that are all named by whole numbers go in numeric order, for a file that gives them no order.
    /// </summary>
    public bool SortsNumbers { get; init; }

    /// <summary>A weight for each site in the order in which they were added, or none at all.</summary>
    public double[] Weights { get; set; } = [];

    public MapBackground? Background { get; init; }

    /// <summary>What to do if the lengths turn out to be degrees.</summary>
    public string DegreesRemedy { get; init; } = "give them in metres";

    public static string SpeedNote(Clock clock) =>
        $"The speed has no effect, as the map gives {(clock == Clock.Steps ? "no lengths" : "times and not lengths")}.";

    public int? Find(string name) => _index.TryGetValue(Spelling.Composed(name), out int site) ? site : null;

    /// <summary>The index of the site, which is added if it is new.</summary>
    public int Site(string name) => Find(name) ?? Add(name);

    /// <summary>Adds a site that must be new. See <see cref="SiteMap.Labels"/> for the label.</summary>
    public int Add(string name, Position? position = null, string? label = null, string? level = null)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > FileLimits.NameLength)
        {
            throw new InputException(
                $"The site name {Spelling.Quote(name)} is empty or too long.",
                Text.Of($"Use 1 to {FileLimits.NameLength:N0} characters."));
        }
        if (!_index.TryAdd(Spelling.Composed(name), _names.Count))
        {
            throw new InputException(
                $"The site {Spelling.Quote(name)} is listed twice.", "Give every site a name of its own.");
        }
        Limits.Require(_index.Count, Limits.Sites, "sites");
        _names.Add(name);
        _positions.Add(position);
        _labels.Add(string.IsNullOrWhiteSpace(label) || label == name ? null : label);
        _levels.Add(level);
        return _names.Count - 1;
    }

    /// <summary>The index of a site that must have been listed.</summary>
    public int Listed(string name)
    {
        if (Find(name) is { } site)
            return site;
        string? near = Spelling.Nearest(name, _names, closeOnly: true);
        throw new InputException(
            $"A link ends at {Spelling.Quote(name)}, which is not among the sites.",
            near is null ? "Add that site, or remove the link." : $"Did you mean '{near}'?");
    }

    public void Place(int site, Position position) => _positions[site] ??= position;

    /// <summary>The straight line between two sites, or null if one has no position.</summary>
    public double? Distance(int from, int to) =>
        _positions[from] is { } start && _positions[to] is { } end ? Geodesy.Metres(start, end, Geographic) : null;

    /// <summary>Adds a link whose size is in the map's <see cref="Measure"/>.</summary>
    /// <param name="from">The site it leaves.</param>
    /// <param name="to">The site it reaches.</param>
    /// <param name="size">Its time or length.</param>
    /// <param name="twoWay">Whether it also leads back.</param>
    /// <param name="speedLimit">On a map in metres, the most metres a second that are allowed on it.</param>
    public void Link(int from, int to, double size, bool twoWay, double speedLimit = double.PositiveInfinity) =>
        Add(new ListedLink(from, to, size, twoWay, speedLimit, IsTimed: false));

    /// <summary>Adds a link that leads the given ways.</summary>
    public void Link(int from, int to, double size, Direction direction)
    {
        if (direction == Direction.Backward)
            Link(to, from, size, twoWay: false);
        else
            Link(from, to, size, twoWay: direction == Direction.Both);
    }

    /// <summary>Adds a link that takes the given time whatever the speed, as a ride in a lift does.</summary>
    public void TimedLink(int from, int to, double seconds, bool twoWay) =>
        Add(new ListedLink(from, to, seconds, twoWay, double.PositiveInfinity, IsTimed: true));

    public SiteMap ToMap(double speed, ICollection<string> notes)
    {
        MapReadOptions.CheckSpeed(speed);
        if (_links.All(link => link.From == link.To))
        {
            throw new InputException(
                "The map has no link between two sites.", "Give at least two sites and a link between them.");
        }
        Position[]? positions = AllPositions(notes);
        SiteMap map = SiteMap.Create(
            _names,
            DirectedLinks(speed),
            Measure == Measure.Steps ? Clock.Steps : Clock.Seconds,
            positions,
            geographic: Geographic && positions is not null,
            labels: _labels.Any(label => label is not null) ? _labels : null,
            levels: _levels.Contains(null) ? null : _levels.OfType<string>(),
            Weights,
            Background,
            timesAreLengths: Measure == Measure.Metres && speed == 1 && _links.All(link => link.IsPlainLength));
        if (speed != 1 && Measure != Measure.Metres)
            notes.Add(SpeedNote(map.Clock));
        NoteTinyLengths(notes);
        NoteParallelLinks(map, notes);
        NoteLoops(notes);
        NoteLookalikes(notes);
        return SortsNumbers ? InNumericOrder(map) : map;
    }

    private static SiteMap InNumericOrder(SiteMap map)
    {
        long[] numbers = new long[map.Count];
        for (int site = 0; site < map.Count; site++)
        {
            string name = Spelling.WithoutPointZero(map.Sites[site]);
            if (!long.TryParse(name, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out numbers[site]))
                return map;
        }
        return map.Part([.. Enumerable.Range(0, map.Count).OrderBy(site => numbers[site])]);
    }

    private void Add(ListedLink link)
    {
        if (!(link.Size >= 0 && link.Size <= Limits.Time))
        {
            throw new InputException(
                $"The link {Describe(link)} has a time or length of {Text.Of($"{link.Size}")}.",
                Text.Of($"Use a number from 0 to {Limits.Time:N0}."));
        }
        _links.Add(link);
        Limits.Require(_links.Count, Limits.Links, "links");
    }

    private string Describe(ListedLink link) => $"from '{_names[link.From]}' to '{_names[link.To]}'";

    private IEnumerable<Link> DirectedLinks(double speed)
    {
        foreach (ListedLink link in _links)
        {
            bool isLength = Measure == Measure.Metres && !link.IsTimed;
            double time = isLength ? link.Size / Math.Min(speed, link.SpeedLimit) : link.Size;
            yield return new Link(link.From, link.To, time);
            if (link.TwoWay)
                yield return new Link(link.To, link.From, time);
        }
    }

    private Position[]? AllPositions(ICollection<string> notes)
    {
        Position[] positions = [.. _positions.OfType<Position>()];
        if (positions.Length == _names.Count)
            return positions;
        if (positions.Length > 0)
        {
            string unplaced = Text.Some(_names.Where((_, site) => _positions[site] is null));
            notes.Add($"The coordinates were left out, as there are none for {unplaced}.");
        }
        return null;
    }

    private void NoteTinyLengths(ICollection<string> notes)
    {
        if (Measure != Measure.Metres)
            return;
        double[] lengths = [.. _links.Where(link => !link.IsTimed && link.Size > 0).Select(link => link.Size).Order()];
        double median = lengths.Length > 0 ? lengths[lengths.Length / 2] : double.PositiveInfinity;
        if (median < ImplausiblyShort)
        {
            notes.Add(Text.Of($"The median link is only {median:G3} m long. ")
                + $"If the file's numbers are degrees, {DegreesRemedy}.");
        }
    }

    private void NoteParallelLinks(SiteMap map, ICollection<string> notes)
    {
        bool[] seen = new bool[map.Links.Length];
        List<ListedLink> parallel = [];
        foreach (ListedLink link in _links.Where(link => link.From != link.To))
        {
            int forth = map.IndexOf(link.From, link.To);
            int back = link.TwoWay ? map.IndexOf(link.To, link.From) : forth;
            if (seen[forth] || seen[back])
                parallel.Add(link);
            seen[forth] = true;
            seen[back] = true;
        }
        if (parallel.Count > 0)
        {
            notes.Add($"The map has {Spelling.Count(parallel.Count, "parallel link")}, "
                + $"the first {Describe(parallel[0])}; of links that join the same sites the shortest counts.");
        }
    }

    private void NoteLoops(ICollection<string> notes)
    {
        string[] sites = [.. _links.Where(link => link.From == link.To).Select(link => _names[link.From])];
        if (sites.Length > 0)
        {
            notes.Add($"Ignored {Spelling.Count(sites.Length, "link")} from a site to itself, "
                + $"at {Text.Some(sites.Distinct())}; --stay decides whether a robot may stay.");
        }
    }

    private void NoteLookalikes(ICollection<string> notes)
    {
        Dictionary<string, string> firstSpelling = [];
        foreach (string name in _names)
        {
            string plain = Spelling.Unaccented(Spelling.Loose(name));
            if (firstSpelling.TryAdd(plain, name))
                continue;
            notes.Add($"'{firstSpelling[plain]}' and '{name}' differ only in letter case, accents, spaces or notation, "
                + "and are two sites.");
            return;
        }
    }

    private readonly record struct ListedLink(
        int From, int To, double Size, bool TwoWay, double SpeedLimit, bool IsTimed)
    {
        public bool IsPlainLength => !IsTimed && double.IsInfinity(SpeedLimit);
    }
}
