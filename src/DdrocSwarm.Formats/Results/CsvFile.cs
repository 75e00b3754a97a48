namespace DdrocSwarm.Formats;

/// <summary>Writes a table whose columns are each given once, as a heading and the way to fill it.</summary>
internal static class CsvFile
{
    public static void Write<T>(
        string path, IEnumerable<T> rows, IReadOnlyList<(string Heading, Func<T, object?> Cell)> columns)
    {
        AtomicFile.Write(path, stream =>
        {
            using StreamWriter writer = new(stream, leaveOpen: true);
            CsvOutput csv = new(writer);
            csv.Row([.. columns.Select(column => column.Heading)]);
            foreach (T row in rows)
                csv.Row([.. columns.Select(column => column.Cell(row))]);
        });
    }
}
