namespace DdrocSwarm.Formats;

/// <summary>What a map needs of a GraphML file.</summary>
internal sealed class GraphMlDocument
{
    public List<GraphMlNode> Nodes { get; } = [];

    public List<GraphMlEdge> Edges { get; } = [];

    /// <summary>The names of the keys that some node has a value for, whether or not the value was kept.</summary>
    public SortedSet<string> NodeKeys { get; } = new(StringComparer.Ordinal);

    /// <summary>The same for edges.</summary>
    public SortedSet<string> EdgeKeys { get; } = new(StringComparer.Ordinal);

    /// <summary>The coordinate system that OSMnx names.</summary>
    public string Crs { get; set; } = "";

    public bool IsFromOsmnx { get; set; }
}
