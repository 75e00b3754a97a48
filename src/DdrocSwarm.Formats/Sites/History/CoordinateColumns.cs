using System.Text.RegularExpressions;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Where a table has its coordinates: in two columns, or as a point in one.</summary>
/// <param name="Table">The table, which has a header.</param>
/// <param name="X">The column of x or the longitude.</param>
/// <param name="Y">The column of y or the latitude. It is <paramref name="X"/> for a column of points.</param>
/// <param name="InDegrees">Whether the headings say that these are degrees. If not, the map decides.</param>
internal sealed partial record CoordinateColumns(Table Table, int X, int Y, bool InDegrees)
{
    // Parts of the patterns that headings are matched with, once they are bare lower-case letters and digits.
    private const string DegreePrefix = "^(gps|geo|location|incident|event|decimal)?";
    private const string DegreeSuffix = "(deg|dd|wgs84)?$";
    private const string AxisPrefix = "^(pose?|position|point|location|coord|map)?";
    private const string AxisSuffix = "(coord|coordinate|pos)?(?<unit>[mck]?m|ft)?$";
    private const string LongitudeFirst = "(long?|lng)lat";

    private static readonly string[] LevelHeadings = ["level", "floor", "storey", "levelname"];

    /// <summary>The column that names the level of the building, or −1.</summary>
    public int Level => Table.Column(LevelHeadings);

    /// <summary>The columns, or null. A table may have both kinds, and then the map's kind is taken.</summary>
    public static CoordinateColumns? Find(InputFile file, bool preferDegrees)
    {
        Table table = Table.Open(file, IsHeader);
        if (table.Header is not { } header)
            return null;
        CoordinateColumns? degrees = Pair(table, LongitudeHeading(), LatitudeHeading(), inDegrees: true);
        CoordinateColumns? plane = Pair(table, XHeading(), YHeading(), inDegrees: false);
        CoordinateColumns? points = Points(table, header);
        return preferDegrees ? degrees ?? points ?? plane : plane ?? degrees ?? points;
    }

    public static bool IsDegreeHeading(string key) => LongitudeHeading().IsMatch(key) || LatitudeHeading().IsMatch(key);

    /// <summary>Makes the function that gives a row's position, or null where the row has none.</summary>
    /// <param name="mapInDegrees">Whether a bare pair of numbers is a latitude and a longitude, in that order.</param>
    /// <param name="notes">Hears of a decimal mark that the user may not expect.</param>
    public Func<Row, Position?> CreateReader(bool mapInDegrees, ICollection<string> notes)
    {
        if (X == Y)
        {
            bool latitudeFirst = mapInDegrees && !LongitudeFirstHeading().IsMatch(Heading.Of(Table.Header![X]).Key);
            return row => ReadPoint(row, latitudeFirst);
        }
        NumberReader numbers = Table.Numbers(notes, X, Y);
        double xScale = mapInDegrees ? 1 : MetresPerUnit(X, XHeading());
        double yScale = mapInDegrees ? 1 : MetresPerUnit(Y, YHeading());
        return row =>
        {
            if (IsMissing(row[X]) || IsMissing(row[Y]))
                return null;
            double x = numbers.Read(row[X], row.Line, "coordinate");
            double y = numbers.Read(row[Y], row.Line, "coordinate");
            return new Position(x * xScale, y * yScale);
        };
    }

    private static bool IsHeader(Row row) =>
        (Column(row, LongitudeHeading()) >= 0 && Column(row, LatitudeHeading()) >= 0)
        || (Column(row, XHeading()) >= 0 && Column(row, YHeading()) >= 0)
        || Column(row, PointHeading()) >= 0;

    private static int Column(Row header, Regex heading) =>
        Array.FindIndex(header.Cells, cell => heading.IsMatch(Heading.Of(cell).Key));

    private static CoordinateColumns? Pair(Table table, Regex xHeading, Regex yHeading, bool inDegrees)
    {
        int x = Column(table.Header!, xHeading);
        int y = Column(table.Header!, yHeading);
        return x >= 0 && y >= 0 ? new CoordinateColumns(table, x, y, inDegrees) : null;
    }

    private static CoordinateColumns? Points(Table table, Row header)
    {
        Row[] rows = [.. table.Sample.Where(row => row.Line > header.Line)];
        for (int column = 0; column < header.Width; column++)
        {
            string key = Heading.Of(header[column]).Key;
            if (PointHeading().IsMatch(key) && rows.Any(row => Point().IsMatch(row[column])))
                return new CoordinateColumns(table, column, column, key.Contains("lat", StringComparison.Ordinal));
        }
        return null;
    }

    private static bool IsMissing(string cell) =>
        Numeral.IsMissing(cell) || cell.ToUpperInvariant() is "NA" or "NULL" or "NONE" or "POINT EMPTY";

    private Position? ReadPoint(Row row, bool latitudeFirst)
    {
        Match point = Point().Match(row[X]);
        if (Numeral.Invariant(point.Groups["first"].ValueSpan) is not { } first
            || Numeral.Invariant(point.Groups["second"].ValueSpan) is not { } second)
            return null;
        // Well-known text and GeoJSON put the longitude first.
        bool isSwapped = latitudeFirst && !point.Groups["xFirst"].Success;
        return isSwapped ? new Position(second, first) : new Position(first, second);
    }

    private double MetresPerUnit(int column, Regex pattern)
    {
        string cell = Table.Header![column];
        Heading heading = Heading.Of(cell);
        string unit = heading.Unit.Length > 0 ? heading.Unit : pattern.Match(heading.Key).Groups["unit"].Value;
        if (unit.Length == 0)
            return 1;
        return Units.Metres(unit) ?? throw Table.File.Error(
            Table.Header.Line, $"The unit of {Spelling.Quote(cell)} is not one of length.", "Give metres.");
    }

    [GeneratedRegex(DegreePrefix + "(longitude?|long?|lng|langengrad)" + DegreeSuffix)]
    private static partial Regex LongitudeHeading();

    [GeneratedRegex(DegreePrefix + "(latitude?|lat|breitengrad)" + DegreeSuffix)]
    private static partial Regex LatitudeHeading();

    [GeneratedRegex(AxisPrefix + "(x|easting)" + AxisSuffix)]
    private static partial Regex XHeading();

    [GeneratedRegex(AxisPrefix + "(y|northing)" + AxisSuffix)]
    private static partial Regex YHeading();

    [GeneratedRegex("^((geo)?(location|point)|(the)?geom(etry)?|wkt|coords|coordinates|position|gps"
        + "|lat(long?|lng)|" + LongitudeFirst + ")$")]
    private static partial Regex PointHeading();

    [GeneratedRegex(LongitudeFirst)]
    private static partial Regex LongitudeFirstHeading();

    // POINT (8.1 50.2), [8.1, 50.2], (50.2, 8.1) or 50.2, 8.1. Without a space or a point, 3,5 is one number.
    [GeneratedRegex("""
        ^ (?: (?<xFirst> POINT \s* Z? \s* \( | \[ ) | \( | (?= .* [ .] ) ) \s*
        (?<first> [-+]? [0-9.]+ (?: e [-+]? [0-9]+ )? ) [,\s]+
        (?<second> [-+]? [0-9.]+ (?: e [-+]? [0-9]+ )? ) (?: [,\s]+ [-+0-9.e]+ )? \s* [)\]]? $
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Point();
}
