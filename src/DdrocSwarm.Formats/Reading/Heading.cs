namespace DdrocSwarm.Formats;

/// <summary>The cell at the top of a column, without regard to letter case, spaces and punctuation.</summary>
/// <param name="Key">All of it but a closing bracket: <c>Travel time (min)</c> is <c>traveltime</c>.</param>
/// <param name="Unit">What the bracket holds, or nothing.</param>
internal readonly record struct Heading(string Key, string Unit)
{
    public static Heading Of(string cell)
    {
        int bracket = cell.EndsWith(')') || cell.EndsWith(']') ? cell.LastIndexOfAny(['(', '[']) : -1;
        return bracket > 0
            ? new Heading(Spelling.Key(cell[..bracket]), Spelling.Key(cell[bracket..]))
            : new Heading(Spelling.Key(cell), "");
    }

    public static bool IsTotal(string label) => Spelling.Key(label) is "total" or "sum" or "grandtotal";

    /// <summary>The column headed by the earliest of <paramref name="keys"/> that the row has, or −1.</summary>
    public static int Find(Row row, string[] keys)
    {
        string[] headings = Array.ConvertAll(row.Cells, cell => Of(cell).Key);
        return keys.Select(key => Array.IndexOf(headings, key)).FirstOrDefault(column => column >= 0, -1);
    }
}
