using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>What is kept of a GraphML node or edge while the rest of the file streams by.</summary>
/// <param name="id">A node's id, or an edge's source.</param>
/// <param name="target">An edge's target; null for a node.</param>
/// <param name="line">Where it begins.</param>
internal sealed class GraphMlElement(string id, string? target, int line)
{
    /// <summary>The data of an edge that may give its size, the most telling first.</summary>
    public static readonly string[] EdgeData = ["traveltime", "time", "length", "distance", "weight"];

    public static readonly string[] NodeData = ["x", "y", "lon", "lat", "longitude", "latitude", "name", "label"];

    private readonly string?[] _data = new string?[target is null ? NodeData.Length : EdgeData.Length];

    public string Id => id;

    public string? Target => target;

    public int Line => line;

    public bool TwoWay { get; set; }

    /// <summary>Whether the node holds a graph of its own, as a yEd group does.</summary>
    public bool IsGroup { get; set; }

    /// <summary>The label that yEd shows.</summary>
    public string? Caption { get; set; }

    /// <summary>The centre of the shape that yEd shows.</summary>
    public Position? Centre { get; set; }

    public string? this[string name]
    {
        get => _data[Slot(name)];
        set => _data[Slot(name)] = value;
    }

    public bool Keeps(string name) => Slot(name) >= 0;

    private int Slot(string name) => Array.IndexOf(target is null ? NodeData : EdgeData, name);
}
