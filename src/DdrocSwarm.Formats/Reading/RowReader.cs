using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace DdrocSwarm.Formats;

/// <summary>Streams the rows of a file under a given delimiter.</summary>
internal static class RowReader
{
    /// <summary>With <paramref name="trial"/>, the delimiter may be the wrong one, so stray quotes are no error.</summary>
    public static IEnumerable<Row> Read(InputFile file, char delimiter, bool trial)
    {
        CsvConfiguration settings = new(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = delimiter == ' ' ? TrimOptions.None : TrimOptions.Trim,
            WhiteSpaceChars = delimiter == ' ' ? [] : [' '],
        };
        file.RequireShortLines();
        using TextReader text = file.OpenText();
        using CsvParser parser = new(text, settings);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = Array.ConvertAll(parser.Record!, Clean);
            if (!trial && (parser.RawRow > line || cells[^1].Contains('\n')) && !QuotesClose(parser.RawRecord, delimiter))
                throw file.Error(line, "A quotation mark opens here and is not closed.", "Close it, or remove it.");
            Row row = new(line, delimiter == ' ' ? Array.FindAll(cells, cell => cell.Length > 0) : cells);
            if (row.Width > 0 && !(line == 1 && DeclaredDelimiter(file) is not null))
                yield return row;
        }
    }

    /// <summary>The delimiter in a first line such as <c>sep=;</c>, which Excel reads and some exports write.</summary>
    public static char? DeclaredDelimiter(InputFile file)
    {
        ReadOnlySpan<char> head = file.Head.AsSpan().TrimStart('"');
        return head.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && head.Length > 4 && head[4] is ',' or ';' or '\t' or '|' or ' ' or ':'
            ? head[4]
            : null;
    }

    // Pasted text brings zero-width spaces and byte-order marks, old exports end with Ctrl-Z, and ="007" keeps zeros in Excel.
    private static string Clean(string cell) => cell.Trim().Trim('\uFEFF', '\u200B', '\u200E', '\u200F', '\u001A').Trim() switch
    {
        "0" => "0",
        ['=', '"', .. string text, '"'] => text,
        string text => text,
    };

    // A cell that spans lines is either meant, or has swallowed the rows up to the next quote or the end of the file.
    private static bool QuotesClose(string record, char delimiter)
    {
        string[] parts = record.Split('"');
        if (parts.Length % 2 == 0)
            return false;
        for (int outside = 2; outside < parts.Length; outside += 2)
        {
            if (parts[outside].Length > 0 && parts[outside][0] != delimiter && !char.IsWhiteSpace(parts[outside][0]))
                return false;
        }
        return true;
    }
}
