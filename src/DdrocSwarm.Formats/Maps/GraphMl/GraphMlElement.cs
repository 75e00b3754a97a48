using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>What is kept of a GraphML node or edge while the rest of the file streams by.</summary>
/// <param name="line">Where it begins.</param>
internal abstract class GraphMlElement(int line)
{
    // An element has so few values that an array is both smaller and quicker than a dictionary.
    private (string Name, string Value)[] _data = [];

    public int Line => line;

    /// <summary>The label that yEd shows.</summary>
    public string? Caption { get; set; }

    /// <summary>The value under the key with exactly this name.</summary>
    public string? this[string? name] => Array.FindLast(_data, entry => entry.Name == name).Value;

    public void Set(string name, string value) =>
        _data = [.. _data.Where(entry => entry.Name != name), (name, value)];
}

internal sealed class GraphMlNode(string id, int line) : GraphMlElement(line)
{
    public string Id => id;

    /// <summary>Whether the node holds a graph of its own, as a yEd group does.</summary>
    public bool IsGroup { get; set; }

    /// <summary>The centre of the shape that yEd shows.</summary>
    public Position? Centre { get; set; }
}

internal sealed class GraphMlEdge(string source, string target, bool isDirected, int line) : GraphMlElement(line)
{
    public string Source => source;

    public string Target => target;

    public bool IsDirected => isDirected;

    /// <summary>Where yEd's arrowheads point; null if the edge is not drawn.</summary>
    public Direction? Arrows { get; set; }
}
