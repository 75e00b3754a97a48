namespace DdrocSwarm.Formats;

/// <summary>The headings of the two ends of a link or a move. Earlier ones win.</summary>
internal static class LinkColumns
{
    public static readonly string[] From =
    [
        "from", "fromsite", "fromnode", "fromid", "source", "sourceid", "sourcenode", "src", "u", "origin", "start",
        "startid", "startnode", "node1", "site1", "nodea", "sitea", "fromnodeid", "startnodeid", "sourcenodeid",
        "fromname", "sourcename", "originid", "endnodes1", "vertex1", "initnode", "fnode", "anode",
    ];

    public static readonly string[] To =
    [
        "to", "tosite", "tonode", "toid", "target", "targetid", "targetnode", "dst", "v", "destination", "dest",
        "end", "endid", "endnode", "node2", "site2", "nodeb", "siteb", "tonodeid", "endnodeid", "targetnodeid",
        "toname", "targetname", "destinationid", "endnodes2", "vertex2", "termnode", "tnode", "bnode",
    ];

    public static bool IsHeader(Row row) => Heading.Find(row, From) >= 0 && Heading.Find(row, To) >= 0;
}
