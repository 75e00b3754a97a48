using System.Globalization;

namespace DdrocSwarm.Formats;

/// <summary>The column of an edge list that holds times or lengths.</summary>
/// <param name="Column">Which it is.</param>
/// <param name="Measure">What it holds.</param>
/// <param name="Scale">The seconds or metres in the unit that its heading names.</param>
internal sealed record SizeColumn(int Column, Measure Measure, double Scale)
{
    private static readonly (string Stem, Measure Measure)[] Stems =
    [
        ("traveltime", Measure.Seconds), ("time", Measure.Seconds), ("duration", Measure.Seconds),
        ("length", Measure.Metres), ("distance", Measure.Metres), ("dist", Measure.Metres), ("len", Measure.Metres),
        ("weight", Measure.Seconds), ("cost", Measure.Seconds),
    ];

    /// <summary>A time if the table has one, else a length, else a weight; null for a map in steps.</summary>
    public static SizeColumn? Find(Table table, Row header)
    {
        Heading[] headings = Array.ConvertAll(header.Cells, Heading.Of);
        foreach ((string stem, Measure measure) in Stems)
        {
            foreach ((string key, string bracket) in headings)
            {
                string? suffix = key.StartsWith(stem, StringComparison.Ordinal) ? key[stem.Length..] : null;
                if (suffix is null || (suffix.Length > 0 && ScaleOf(suffix, measure) is null))
                    continue;
                string unit = suffix.Length > 0 ? suffix : bracket;
                int column = table.Column([key]);
                if (table.Rows.All(row => row[column].Length == 0))
                    continue;
                return unit.Length == 0 ? new(column, measure, 1) : WithUnit(column, unit, measure, eitherMeasure: stem is "weight" or "cost")
                    ?? throw table.File.Error(
                        header.Line, $"The unit of {Spelling.Quote(header[column])} is unknown.", "Use s, min or h for a time, and m, km or ft for a length.");
            }
        }
        int bare = table.Column(["seconds", "secs", "minutes", "mins", "hours", "metres", "meters", "km", "feet", "miles"]);
        return bare < 0 ? null : WithUnit(bare, headings[bare].Key, Measure.Seconds, eitherMeasure: true);
    }

    /// <summary>The row's seconds or metres. A unit in the cell wins over that of the heading.</summary>
    public double Read(Row row, NumberReader numbers)
    {
        string cell = row[Column], what = Measure == Measure.Metres ? "length" : "time";
        if (Measure == Measure.Seconds && cell.Contains(':'))
        {
            return cell.Count(letter => letter == ':') == 2 && TimeSpan.TryParse(cell, CultureInfo.InvariantCulture, out TimeSpan time) && time.Days == 0
                ? time.TotalSeconds
                : throw new InputException($"The time {Spelling.Quote(cell)} is ambiguous.", "Write seconds, or hours, minutes and seconds as 0:01:30.");
        }
        (string number, string unit) = Units.Split(cell);
        // Where a length could stand as well, m is as likely metres as minutes.
        return number.Length > 0 && (unit != "m" || Measure == Measure.Metres) && ScaleOf(unit, Measure) is { } scale
            ? scale * numbers.NotNegative(number, row.Line, what)
            : Scale * numbers.NotNegative(cell, row.Line, what);
    }

    private static SizeColumn? WithUnit(int column, string unit, Measure measure, bool eitherMeasure) =>
        eitherMeasure && ScaleOf(unit, Measure.Metres) is { } metres ? new(column, Measure.Metres, metres)
        : ScaleOf(unit, measure) is { } scale ? new(column, measure, scale)
        : null;

    private static double? ScaleOf(string unit, Measure measure)
    {
        unit = unit.StartsWith("in", StringComparison.Ordinal) ? unit[2..] : unit;
        return measure == Measure.Metres ? Units.Metres(unit) : Units.Seconds(unit);
    }
}
