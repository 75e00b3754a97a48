namespace DdrocSwarm.Formats;

/// <summary>A heading, key or attribute that gives the direction of a link, for all map readers.</summary>
/// <param name="Written">The heading as it is written.</param>
internal sealed record DirectionHeading(string Written)
{
    // Earlier ones win. Under the first, yes means one-way; under the second, two-way; the third hold only words.
    private static readonly string[] OneWay = ["oneway", "isoneway", "directed", "isdirected", "dirflag"];
    private static readonly string[] TwoWay = ["twoway", "bidirectional", "istwoway", "isbidirectional"];
    private static readonly string[] Worded = ["direction", "type", "edgetype"];
    private static readonly string[] All = [.. OneWay, .. TwoWay, .. Worded];

    private readonly string _key = Heading.Of(Written).Key;

    /// <summary>Sorts the heading to use first.</summary>
    public int Rank => Array.IndexOf(All, _key);

    public static DirectionHeading? Of(string text) => All.Contains(Heading.Of(text).Key) ? new(text) : null;

    /// <summary>The best of the keys whose values give directions, or null.</summary>
    public static DirectionHeading? Best(IEnumerable<string> keys, Func<string, IEnumerable<string>> valuesOf) =>
        keys.Select(Of).OfType<DirectionHeading>()
            .OrderBy(heading => heading.Rank)
            .FirstOrDefault(heading => heading.Fits(valuesOf(heading.Written)));

    /// <summary>
    /// Whether these cells give directions. Gephi's <c>Type</c> does, while another file's is the kind of road.
    /// </summary>
    public bool Fits(IEnumerable<string> cells)
    {
        IEnumerable<string> filled = cells.Where(cell => cell.Length > 0);
        return !Worded.Contains(_key) || (filled.Any() && filled.All(cell => FromWord(cell) is not null));
    }

    public Direction Read(string cell) => TryRead(cell) ?? throw new InputException(
        $"The direction {Spelling.Quote(cell)} is neither yes nor no.", "Write yes or no, true or false, or 1 or 0.");

    public Direction? TryRead(string cell)
    {
        // osm2pgrouting has codes of its own for no and for reversible.
        if (cell is "" or "NA" or "NaN" or "nan" || (cell is "2" or "3" && Written == "one_way"))
            return Direction.Both;
        bool yesIsTwoWay = TwoWay.Contains(_key);
        if (cell is "-1" or "-1.0" && !yesIsTwoWay)
            return Direction.Backward;
        if (IsYes(cell) is not { } isYes)
            return FromWord(cell);
        return isYes == yesIsTwoWay ? Direction.Both : Direction.Forward;
    }

    private static Direction? FromWord(string cell) => Spelling.Key(cell) switch
    {
        "directed" or "oneway" or "forward" or "ft" => Direction.Forward,
        "reverse" or "reversed" or "backward" or "tf" => Direction.Backward,
        "undirected" or "mutual" or "twoway" or "bidirectional" or "both" or "b" => Direction.Both,
        "reversible" or "alternating" or "unknown" => Direction.Both,
        _ => null,
    };

    private static bool? IsYes(string cell) => cell.ToLowerInvariant() switch
    {
        "yes" or "y" or "true" or "t" or "1" or "1.0" or "x" => true,
        "ja" or "wahr" or "oui" or "vrai" or "si" or "sí" or "verdadero" => true,
        "no" or "n" or "false" or "f" or "0" or "0.0" => false,
        "nein" or "falsch" or "non" or "faux" or "falso" => false,
        _ => null,
    };
}
