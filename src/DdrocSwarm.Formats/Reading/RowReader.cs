using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace DdrocSwarm.Formats;

/// <summary>Streams the rows of a workbook, or of text under a given delimiter.</summary>
internal static class RowReader
{
    private const string Declaration = "sep=";

    // Pasted text brings byte-order marks, zero-width spaces and direction marks, and old exports end with Ctrl-Z.
    private static readonly char[] Invisible = ['\uFEFF', '\u200B', '\u200E', '\u200F', '\u001A'];

    /// <summary>In a <paramref name="trial"/> the delimiter may be wrong, so stray quotes are no error.</summary>
    public static IEnumerable<Row> Read(InputFile file, char delimiter, bool trial) =>
        file.IsWorkbook ? Workbook.Of(file).Rows : ReadText(file, delimiter, trial);

    /// <summary>The delimiter in a first line such as <c>sep=;</c>, which Excel reads and some exports write.</summary>
    public static char? DeclaredDelimiter(InputFile file)
    {
        ReadOnlySpan<char> head = file.Head.AsSpan().TrimStart('"');
        if (!head.StartsWith(Declaration, StringComparison.OrdinalIgnoreCase) || head.Length == Declaration.Length)
            return null;
        char delimiter = head[Declaration.Length];
        return delimiter is ',' or ';' or '\t' or '|' or ' ' or ':' ? delimiter : null;
    }

    /// <summary>A cell without what surrounds its text.</summary>
    public static string Clean(string cell) => cell.Trim().Trim(Invisible).Trim() switch
    {
        // One shared string for the commonest cell of a large matrix.
        "0" => "0",
        // People write ="007" so that Excel keeps the zeros.
        ['=', '"', .. string text, '"'] => text,
        string text => text,
    };

    private static IEnumerable<Row> ReadText(InputFile file, char delimiter, bool trial)
    {
        CsvConfiguration settings = new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
        };
        int firstLine = DeclaredDelimiter(file) is null ? 1 : 2;
        file.RequireShortLines();
        using TextReader text = file.OpenText();
        using CsvParser parser = new(text, settings);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = Array.ConvertAll(parser.Record!, Clean);
            bool spansLines = parser.RawRow > line || cells[^1].Contains('\n');
            if (!trial && spansLines && !QuotesClose(parser.RawRecord, delimiter))
                throw file.Error(line, "A quotation mark opens here and is not closed.", "Close it, or remove it.");
            Row row = new(line, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
            if (row.Width > 0 && line >= firstLine)
                yield return row;
        }
    }

    // A cell that spans lines is either meant, or has swallowed the rows up to the next quote or the end of the file.
    private static bool QuotesClose(string record, char delimiter)
    {
        string[] parts = record.Split('"');
        if (parts.Length % 2 == 0)
            return false;
        for (int outside = 2; outside < parts.Length; outside += 2)
        {
            if (parts[outside] is [char next, ..] && next != delimiter && !char.IsWhiteSpace(next))
                return false;
        }
        return true;
    }
}
