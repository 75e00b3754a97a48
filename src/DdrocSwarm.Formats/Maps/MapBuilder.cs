using System.Globalization;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Sites and links as a file lists them. Every map format fills one, so all get the same checks and notes.</summary>
internal sealed class MapBuilder
{
    private readonly Dictionary<string, int> _index = [];
    private readonly List<string> _names = [];
    private readonly List<Position?> _positions = [];
    private readonly List<(Link Link, bool TwoWay)> _links = [];

    public Measure Measure { get; set; }

    public bool Geographic { get; set; }

    /// <summary>Whether sites that are all named by whole numbers go in numeric order, for a file that gives them no order of its own.</summary>
    public bool SortsNumbers { get; init; }

    public int? Find(string name) => _index.TryGetValue(Spelling.Composed(name), out int site) ? site : null;

    /// <summary>The index of the site, which is added if it is new.</summary>
    public int Site(string name) => Find(name) ?? Add(name);

    public int Add(string name, Position? position = null)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > FileLimits.NameLength)
        {
            throw new InputException(
                $"The site name {Spelling.Quote(name)} is empty or too long.", Text.Of($"Use 1 to {FileLimits.NameLength:N0} characters."));
        }
        if (!_index.TryAdd(Spelling.Composed(name), _names.Count))
            throw new InputException($"The site {Spelling.Quote(name)} is listed twice.", "Give every site a name of its own.");
        Limits.Require(_index.Count, Limits.Sites, "sites");
        _names.Add(name);
        _positions.Add(position);
        return _names.Count - 1;
    }

    /// <summary>The index of a site that must have been listed.</summary>
    public int Listed(string name) => Find(name) ?? throw new InputException(
        $"A link ends at {Spelling.Quote(name)}, which is not among the sites.",
        Spelling.Nearest(name, _names, closeOnly: true) is { } near ? $"Did you mean '{near}'?" : "Add that site, or remove the link.");

    public void Place(int site, Position position) => _positions[site] ??= position;

    public double? Distance(int from, int to) => (_positions[from], _positions[to]) is ({ } a, { } b) ? double.Hypot(a.X - b.X, a.Y - b.Y) : null;

    /// <summary>Adds a link whose size is in the draft's <see cref="Measure"/>.</summary>
    public void Link(int from, int to, double size, bool twoWay)
    {
        if (!(size >= 0 && size <= Limits.Time))
        {
            throw new InputException(
                Text.Of($"The link from '{_names[from]}' to '{_names[to]}' has a time or length of {size}."),
                Text.Of($"Use a number from 0 to {Limits.Time:N0}."));
        }
        _links.Add((new Link(from, to, size), twoWay));
        Limits.Require(_links.Count, Limits.Links, "links");
    }

    public SiteMap ToMap(double speed, ICollection<string> notes)
    {
        if (!(speed > 0 && double.IsFinite(speed)))
            throw new InputException(Text.Of($"The speed is {speed}."), "Use a finite number of metres a second above 0.");
        List<Link> links = new(2 * _links.Count);
        foreach ((Link listed, bool twoWay) in _links)
        {
            Link link = Measure == Measure.Metres ? listed with { Time = listed.Time / speed } : listed;
            links.Add(link);
            if (twoWay)
                links.Add(new Link(link.To, link.From, link.Time));
        }
        if (links.All(link => link.From == link.To))
            throw new InputException("The map has no link between two sites.", "Give at least two sites and a link between them.");
        Position[] places = [.. _positions.Where(place => place is not null).Select(place => place.GetValueOrDefault())];
        bool placed = places.Length == _names.Count;
        SiteMap map = SiteMap.Create(_names, links, Measure == Measure.Steps ? Clock.Steps : Clock.Seconds, placed ? places : null, Geographic && placed);
        if (!placed && places.Length > 0)
            notes.Add($"The coordinates were left out, as there are none for {Text.Some(_names.Where((_, site) => _positions[site] is null))}.");
        if (speed != 1 && Measure != Measure.Metres)
            notes.Add(SpeedNote(map.Clock));
        NoteRepeats(map, notes);
        NoteLookalikes(notes);
        return SortsNumbers ? InNumericOrder(map) : map;
    }

    public static string SpeedNote(Clock clock) =>
        $"The speed has no effect, as the map gives {(clock == Clock.Steps ? "no lengths" : "times and not lengths")}.";

    private static SiteMap InNumericOrder(SiteMap map)
    {
        long[] numbers = new long[map.Count];
        for (int site = 0; site < map.Count; site++)
        {
            if (!long.TryParse(Spelling.WithoutPointZero(map.Sites[site]), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out numbers[site]))
                return map;
        }
        int[] order = [.. Enumerable.Range(0, map.Count)];
        Array.Sort(order, (a, b) => numbers[a] == numbers[b] ? a - b : numbers[a].CompareTo(numbers[b]));
        return map.Part(order);
    }

    private void NoteRepeats(SiteMap map, ICollection<string> notes)
    {
        bool[] seen = new bool[map.Links.Length];
        List<string> loops = [];
        (int parallel, string example) = (0, "");
        foreach (((int from, int to, _), bool twoWay) in _links)
        {
            if (from == to)
            {
                loops.Add(_names[from]);
                continue;
            }
            int forth = map.IndexOf(from, to), back = twoWay ? map.IndexOf(to, from) : forth;
            if ((seen[forth] || seen[back]) && parallel++ == 0)
                example = $"from '{_names[from]}' to '{_names[to]}'";
            seen[forth] = seen[back] = true;
        }
        if (parallel > 0)
            notes.Add($"The map has {Spelling.Count(parallel, "parallel link")}, the first {example}; of links that join the same sites the shortest counts.");
        if (loops.Count > 0)
        {
            notes.Add($"Ignored {Spelling.Count(loops.Count, "link")} from a site to itself, at {Text.Some(loops.Distinct())}; "
                + "--stay decides whether a robot may stay.");
        }
    }

    private void NoteLookalikes(ICollection<string> notes)
    {
        Dictionary<string, string> first = [];
        if (_names.Find(name => !first.TryAdd(Plain(name), name)) is { } twin)
            notes.Add($"'{first[Plain(twin)]}' and '{twin}' differ only in letter case, accents, spaces or notation, and are two sites.");

        static string Plain(string name) => Spelling.Unaccented(Spelling.Loose(name));
    }
}
