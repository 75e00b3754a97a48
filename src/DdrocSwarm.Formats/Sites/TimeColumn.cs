using System.Text.RegularExpressions;

namespace DdrocSwarm.Formats;

/// <summary>The column of a table by site that holds times, and their unit.</summary>
internal sealed partial class TimeColumn
{
    private readonly InputFile _file;
    private readonly SizeHeading _unit;
    private readonly NumberReader _numbers;

    private TimeColumn(Table table, int index, SizeHeading unit, ICollection<string> notes)
    {
        Index = index;
        _file = table.File;
        _unit = unit;
        _numbers = table.Numbers(notes, index);
    }

    public int Index { get; }

    /// <summary>Finds the column by its heading, or else as the only one that can hold times.</summary>
    /// <param name="sites">The table.</param>
    /// <param name="name">A word that marks the heading ahead of any other time, such as "attack".</param>
    /// <param name="notes">Hears of a unit that was assumed.</param>
    public static TimeColumn Find(SiteTable sites, string name, ICollection<string> notes)
    {
        Row[] rows = sites.FirstRows();
        int width = rows.Select(row => row.Width).DefaultIfEmpty().Max();
        int[] others = [.. Enumerable.Range(0, width).Where(column => column != sites.Site)];
        int[] numeric = [.. others.Where(column => rows.Any(row => row[column] is [>= '0' and <= '9' or '.', ..]))];
        int[][] surestFirst =
        [
            [.. numeric.Where(column => Spelling.Key(HeadingOf(column)).Contains(name, StringComparison.Ordinal))],
            [.. numeric.Where(column => IsTimeHeading(HeadingOf(column)))],
            [.. numeric.Where(column => !sites.IsFrameIndex(column))],
            others,
        ];
        if (Array.Find(surestFirst, columns => columns.Length > 0) is not [int index])
        {
            throw sites.Table.File.Error(
                $"It is not clear which column holds the {name} times.",
                "Use the header site,time, and a decimal point where commas part the cells.");
        }
        return new TimeColumn(sites.Table, index, UnitOf(sites.Table, HeadingOf(index), name, notes), notes);

        string HeadingOf(int column) => sites.Table.Header?[column] ?? "";
    }

    /// <summary>The row's time, or null if its cell is blank.</summary>
    public double? SecondsIn(Row row)
    {
        string cell = row[Index];
        if (cell is "" or "-" or "NA")
            return null;
        // No length can stand here, so m is minutes, as it is in an option.
        string text = Units.Split(cell) is ({ Length: > 0 } number, "m") ? $"{number} min" : cell;
        return Errors.At(() => _file.Line(row.Line), () => _unit.Read(text, ReadNumber));

        double ReadNumber(string digits) => _numbers.NotNegative(digits, row.Line, "time");
    }

    private static bool IsTimeHeading(string heading) => SizeHeading.Of(heading)
        is { Measure: Measure.Seconds, NamesMeasure: true } or { Measure: Measure.Seconds, HasUnit: true };

    private static SizeHeading UnitOf(Table table, string heading, string name, ICollection<string> notes)
    {
        // With the name taken out, 'attack time (min)' and 'attack_s' are headings that maps have too.
        string asTime = heading.Replace(name, "", StringComparison.OrdinalIgnoreCase);
        SizeHeading? size = SizeHeading.Of(asTime) ?? SizeHeading.Of($"time {asTime}") ?? ByLastWord(heading);
        if (Heading.Of(heading).Unit is "steps" or "step")
            return new SizeHeading(heading, Measure.Seconds, 1);
        if (size is { Measure: Measure.Metres })
            throw table.File.Error($"The column {Spelling.Quote(heading)} holds lengths.", "Give times.");
        if (size is { HasUnit: true } or { Scale: null })
            return size with { Written = heading };

        IEnumerable<Row> above = table.Sample.Where(row => row.Line < table.Header?.Line);
        if (SizeTitle.Of(above.SelectMany(row => row.Cells)) is { HasUnit: true, Measure: Measure.Seconds } titled)
        {
            notes.Add(titled.TitleNote);
            return titled;
        }
        if (size is not { NamesMeasure: true })
            notes.Add($"Numbers under {Spelling.Quote(heading)} in {table.File.ShortName} were taken as seconds.");
        return new SizeHeading(heading, Measure.Seconds, 1);
    }

    // A heading in other words may still end in its unit: 'Dauer [min]', 'break_in_minutes'.
    private static SizeHeading? ByLastWord(string heading)
    {
        if (Heading.Of(heading).Unit is { Length: > 0 } bracket)
            return SizeHeading.WithUnit(heading, bracket, Measure.Seconds) ?? new(heading, Measure.Seconds, null);
        return SizeHeading.WithUnit(heading, LastWord().Match(heading).Value, Measure.Seconds);
    }

    [GeneratedRegex(@"(\p{Lu}?\p{Ll}+|\p{Lu}+)$")]
    private static partial Regex LastWord();
}
