namespace DdrocSwarm.Formats;

/// <summary>The headings of the two ends of a link or a move.</summary>
internal static class LinkColumns
{
    public static readonly string[] From =
    [
        "from", "fromsite", "fromnode", "fromid", "source", "sourceid", "sourcenode", "src", "u", "origin", "start",
        "startid", "startnode", "node1", "site1", "nodea", "sitea",
    ];

    public static readonly string[] To =
    [
        "to", "tosite", "tonode", "toid", "target", "targetid", "targetnode", "dst", "v", "destination", "dest",
        "end", "endid", "endnode", "node2", "site2", "nodeb", "siteb",
    ];

    public static bool IsHeader(Row row) => Heading.Find(row, From) >= 0 && Heading.Find(row, To) >= 0;
}
