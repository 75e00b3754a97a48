using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using ExcelDataReader;

namespace DdrocSwarm.Formats;

/// <summary>One sheet of an Excel workbook, as the rows of text that every reader of tables takes.</summary>
/// <param name="Sheet">The sheet's name.</param>
/// <param name="OtherSheets">The visible sheets beside it.</param>
/// <param name="Rows">Its rows that are not blank, each with Excel's number as its line.</param>
internal sealed record Workbook(string Sheet, string[] OtherSheets, Row[] Rows)
{
    /// <summary>Enough for the largest matrix with its labels. Empty cells before the last one count too.</summary>
    private const long MaxCells = 26_000_000;

    // Readers go through a table several times, and a workbook is slow to parse.
    private static readonly ConditionalWeakTable<InputFile, Workbook> Parsed = [];

    // The library needs the code pages of old workbooks even for new ones.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private List<string> CellsWithoutValue { get; init; } = [];

    public static Workbook Of(InputFile file) => Parsed.GetValue(file, Parse);

    /// <summary>If the file is a workbook, says which sheet is read and what could not be.</summary>
    public static void NoteSheet(InputFile file, ICollection<string> notes)
    {
        if (!file.IsWorkbook)
            return;
        Workbook book = Of(file);
        if (file.Sheet is null && book.OtherSheets.Length > 0)
        {
            notes.Add($"Read the sheet '{book.Sheet}' of {file.ShortName}, and not {Text.Some(book.OtherSheets)}. "
                + $"Write {file.ShortName}#{book.OtherSheets[0]} for another.");
        }
        if (book.CellsWithoutValue.Count > 0)
        {
            notes.Add($"On some sheet of {file.ShortName}, {Text.Some(book.CellsWithoutValue)} hold an error or a "
                + "formula without a result, and read as empty. Mend them, and save it from the spreadsheet.");
        }
    }

    private static Workbook Parse(InputFile file)
    {
        try
        {
            List<string> cellsWithoutValue = WorkbookArchive.Inspect(file);
            using Stream stream = file.OpenBytes();
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            return ReadChosenSheet(reader, file) with { CellsWithoutValue = cellsWithoutValue };
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw file.Error("The workbook has a password.", "Save it without one, or save the sheet as CSV.");
        }
        // The library reports damage by exceptions of many kinds.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw file.Error(
                "The file is a damaged workbook, or another kind of archive or Office document.",
                "Save it again from the spreadsheet, or save the sheet as CSV.");
        }
    }

    private static Workbook ReadChosenSheet(IExcelDataReader reader, InputFile file)
    {
        List<string> others = [];
        (string Name, Row[] Rows)? chosen = null;
        do
        {
            bool isVisible = reader.VisibleState is null or "visible";
            bool isWanted = file.Sheet is null ? isVisible : Spelling.Loose(reader.Name) == Spelling.Loose(file.Sheet);
            if (chosen is null && isWanted && ReadRows(reader, file) is { Length: > 0 } rows)
                chosen = (reader.Name, rows);
            else if (isVisible && reader.FieldCount > 0)
                others.Add(reader.Name);
        }
        while (reader.NextResult());

        if (chosen is { } sheet)
            return new Workbook(sheet.Name, [.. others], sheet.Rows);
        string which = file.Sheet is null ? "" : $" called {Spelling.Quote(file.Sheet)}";
        throw file.Error(
            $"The workbook has no sheet{which} with anything on it.",
            others.Count > 0 ? $"Use one of {Text.Some(others, most: 12)}." : "Check that it was saved.");
    }

    private static Row[] ReadRows(IExcelDataReader reader, InputFile file)
    {
        if ((long)Math.Max(reader.RowCount, 1) * reader.FieldCount > MaxCells)
        {
            throw file.Error(
                Text.Of($"The sheet {Spelling.Quote(reader.Name)} spans more than {MaxCells:N0} cells."),
                "Delete the rows and columns past the table, or save the sheet as CSV.");
        }
        List<Row> rows = [];
        for (int line = 1; line <= reader.RowCount && reader.FieldCount > 0 && reader.Read(); line++)
        {
            Row row = new(line, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Cell(reader, column))]);
            if (row.Width > 0)
                rows.Add(row);
        }
        // People leave a margin of empty columns, which a table in text would not have.
        int margin = rows.Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
        return [.. rows.Select(row => margin == 0 ? row : new Row(row.Line, row.Cells[margin..]))];
    }

    private static string Cell(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => "",
        // Excel keeps 15 digits, so that 0.1 + 0.2 is 0.3.
        double number => number == 0 ? "0" : number.ToString("G15", CultureInfo.InvariantCulture),
        // A time without a date falls on the day from which Excel counts.
        DateTime time and ({ Year: < 1900 } or { Year: 1904, DayOfYear: 1 }) => ClockTime(time.TimeOfDay),
        DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
        TimeSpan duration => ClockTime(duration),
        object other => RowReader.Clean(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
    };

    private static string ClockTime(TimeSpan time) => time.ToString("c", CultureInfo.InvariantCulture);
}
