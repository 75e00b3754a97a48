namespace DdrocSwarm.Formats;

/// <summary>
/// A heading, key or attribute that gives the size of a link. This is the one vocabulary of all map readers.
/// </summary>
/// <param name="Written">The heading as it is written.</param>
/// <param name="Measure">Whether its numbers are times or lengths.</param>
/// <param name="Scale">The seconds or metres in its unit; null if it names a unit that is unknown.</param>
internal sealed record SizeHeading(string Written, Measure Measure, double? Scale)
{
    // Earlier stems win. A weight or a cost has no measure of its own: it is a time unless its unit is a length.
    private static readonly (string Stem, Measure? Measure)[] Stems =
    [
        ("traveltime", Measure.Seconds), ("time", Measure.Seconds), ("duration", Measure.Seconds),
        ("length", Measure.Metres), ("distance", Measure.Metres), ("dist", Measure.Metres), ("len", Measure.Metres),
        ("weight", null), ("cost", null),
    ];

    private static readonly string[] UnitsAsHeadings =
        ["seconds", "secs", "minutes", "mins", "hours", "metres", "meters", "km", "feet", "miles"];

    private static readonly string[] Qualifiers =
        ["edge", "link", "segment", "travel", "walking", "walk", "driving", "drive"];

    public bool HasUnit { get; private init; }

    /// <summary>Whether the heading says for itself if it is a time or a length, as <c>weight</c> does not.</summary>
    public bool NamesMeasure { get; private init; }

    /// <summary>What one of its numbers is called in errors.</summary>
    public string Noun => Measure == Measure.Metres ? "length" : "time";

    /// <summary>Tells the user how the text was understood, where it is a title and no heading.</summary>
    public string TitleNote => $"{Spelling.Quote(Written)} was taken to mean that the numbers are {Noun}s, "
        + Text.Of($"and that 1 is {Scale} {(Measure == Measure.Metres ? "m" : "s")}.");

    /// <summary>
    /// Sorts the heading to use first: times, then lengths, then bare weights. A heading with a unit beats one
    /// without, as the <c>length</c> of osm2pgrouting is in degrees and its <c>length_m</c> is not.
    /// </summary>
    public (bool Qualified, bool BareWeight, bool Length, bool Unnamed, bool Unitless, int Stem) Rank =>
        (IsQualified, !NamesMeasure && !HasUnit, Measure == Measure.Metres, !NamesMeasure, !HasUnit, StemIndex);

    private bool IsQualified { get; init; }

    private int StemIndex { get; init; }

    /// <summary>What the heading means, or null if it is not that of a time, a length or a weight.</summary>
    public static SizeHeading? Of(string text)
    {
        Heading heading = Heading.Of(text);
        if (UnitsAsHeadings.Contains(heading.Key))
            return WithUnit(text, heading.Key, named: null);
        if (FromStem(text, heading) is { } plain)
            return plain;
        foreach (string word in Qualifiers.Where(word => heading.Key.StartsWith(word, StringComparison.Ordinal)))
        {
            if (FromStem(text, heading with { Key = heading.Key[word.Length..] }) is { } qualified)
                return qualified with { IsQualified = true };
        }
        return null;
    }

    /// <summary>Numbers in the given unit, or null if it is no unit of the <paramref name="named"/> measure.</summary>
    public static SizeHeading? WithUnit(string text, string unit, Measure? named)
    {
        // Where either could stand, m is metres and not minutes.
        Measure measure = named ?? (ScaleOf(unit, Measure.Metres) is null ? Measure.Seconds : Measure.Metres);
        return ScaleOf(unit, measure) is { } scale
            ? new SizeHeading(text, measure, scale) { HasUnit = true, NamesMeasure = named is not null }
            : null;
    }

    /// <summary>The seconds or metres in a cell. A unit in the cell wins over that of the heading.</summary>
    /// <param name="cell">Such as <c>90</c>, <c>2 min</c> or <c>0:01:30</c>.</param>
    /// <param name="readNumber">Reads a number as the file writes them.</param>
    public double Read(string cell, Func<string, double> readNumber)
    {
        if (Measure == Measure.Seconds && cell.Contains(':'))
            return Units.ParseClockTime(cell);
        (string number, string unit) = Units.Split(cell);
        bool mayBeMetres = unit == "m" && Measure == Measure.Seconds;
        if (number.Length > 0 && !mayBeMetres && ScaleOf(unit, Measure) is { } scale)
            return scale * readNumber(number);
        return RequireScale() * readNumber(cell);
    }

    public double RequireScale() => Scale ?? throw new InputException(
        $"The unit of {Spelling.Quote(Written)} is unknown.",
        "Use s, min or h for a time, and m, km or ft for a length.");

    private static SizeHeading? FromStem(string text, Heading heading)
    {
        foreach ((int index, (string stem, Measure? named)) in Stems.Index())
        {
            if (!heading.Key.StartsWith(stem, StringComparison.Ordinal))
                continue;
            // The s of 'costs' is a plural, and that of 'cost_s' a unit.
            bool isPlural = text.Contains(stem + "s", StringComparison.OrdinalIgnoreCase) && heading.Key == stem + "s";
            string suffix = isPlural ? "" : heading.Key[stem.Length..];
            string unit = suffix.Length > 0 ? suffix : heading.Unit;
            if (WithUnit(text, unit, named) is { } known)
                return known with { StemIndex = index };
            if (suffix.Length > 0)
                continue;
            double? scale = unit.Length == 0 ? 1 : null;
            return new(text, named ?? Measure.Seconds, scale) { NamesMeasure = named is not null, StemIndex = index };
        }
        return null;
    }

    private static double? ScaleOf(string unit, Measure measure)
    {
        // As in 'time in minutes'.
        string bare = unit.StartsWith("in", StringComparison.Ordinal) ? unit[2..] : unit;
        return measure == Measure.Metres ? Units.Metres(bare) : Units.Seconds(bare);
    }
}
