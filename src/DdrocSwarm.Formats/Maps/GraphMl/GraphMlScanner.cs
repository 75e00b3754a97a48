using System.Xml;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Streams GraphML and keeps only what a map needs, so that geometry and styles cost no memory.</summary>
internal sealed class GraphMlScanner(XmlFile xml)
{
    /// <summary>Every default is copied to every element, so their number must be bounded.</summary>
    private const int MostKeys = 1_000;

    private static readonly string[] NodeData = ["x", "y", "lon", "lat", "longitude", "latitude", "name", "label"];

    private readonly GraphMlDocument _document = new();
    private readonly Dictionary<string, Key> _keys = [];
    private readonly Dictionary<Key, string> _defaults = [];
    private readonly Stack<GraphMlElement> _openElements = [];
    private readonly Stack<bool> _graphIsDirected = [];
    private Key? _lastKey;
    private bool _hasGraph;

    private XmlReader Reader => xml.Reader;

    public GraphMlDocument Scan()
    {
        string graphMlNamespace = Reader.NamespaceURI;
        while (xml.Advance())
        {
            bool opens = Reader.NodeType == XmlNodeType.Element;
            bool closes = Reader.NodeType == XmlNodeType.EndElement || Reader.IsEmptyElement;
            string name = Reader.LocalName;
            if (Reader.NamespaceURI != graphMlNamespace)
            {
                if (opens)
                    ReadDrawing(name);
                continue;
            }
            if (opens)
                Open(name);
            if (closes)
                Close(name);
        }
        return _document;
    }

    private void Open(string name)
    {
        switch (name)
        {
            case "key":
                DeclareKey();
                break;
            case "default" when _lastKey is { IsKept: true } && xml.ReadText() is { } value:
                _defaults[_lastKey] = value;
                break;
            case "graph":
                OpenGraph();
                break;
            case "node":
                _document.Nodes.Add(Begin(new GraphMlNode(xml.Required("id"), xml.Line), name));
                Limits.Require(_document.Nodes.Count, Limits.Sites, "sites");
                break;
            case "edge":
                GraphMlEdge edge = new(xml.Required("source"), xml.Required("target"), EdgeIsDirected(), xml.Line);
                _document.Edges.Add(Begin(edge, name));
                Limits.Require(_document.Edges.Count, Limits.Links, "links");
                break;
            case "data":
                string id = xml.Required("key");
                ReadData(_keys.GetValueOrDefault(id) ?? new Key(id, "all"));
                break;
            case "hyperedge":
                throw xml.Error(
                    "The graph has a hyperedge, which is no way from one site to another.",
                    "Replace it with plain edges.");
        }
    }

    private void Close(string name)
    {
        if (name == "graph")
            _graphIsDirected.Pop();
        else if (name is "node" or "edge")
            _openElements.Pop();
    }

    private void DeclareKey()
    {
        string id = xml.Required("id");
        // yEd's drawings stand under keys of its own, which have no name.
        string fallback = Reader.GetAttribute("yfiles.type") is null ? id : "";
        _lastKey = new Key(Reader.GetAttribute("attr.name") ?? fallback, Reader.GetAttribute("for") ?? "all");
        _keys[id] = _lastKey;
        Limits.Require(_keys.Count, MostKeys, "keys");
    }

    private void OpenGraph()
    {
        if (_openElements.Count == 0 && _hasGraph)
            throw xml.Error("The file holds more than one graph.", "Keep the one that is the map.");
        if (_openElements.TryPeek(out GraphMlElement? parent) && parent is GraphMlNode group)
            group.IsGroup = true;
        _hasGraph = true;
        _graphIsDirected.Push(Reader.GetAttribute("edgedefault")?.ToLowerInvariant() == "directed");
    }

    private bool EdgeIsDirected() => Reader.GetAttribute("directed") is { } own
        ? own.ToLowerInvariant() is not ("false" or "0")
        : _graphIsDirected.TryPeek(out bool usual) && usual;

    private T Begin<T>(T element, string domain)
        where T : GraphMlElement
    {
        foreach ((Key key, string value) in _defaults)
        {
            if (key.Domain == domain || key.Domain == "all")
                Keep(element, key, value);
        }
        _openElements.Push(element);
        return element;
    }

    private void ReadData(Key key)
    {
        if (!_openElements.TryPeek(out GraphMlElement? element))
            ReadGraphData(key.Name);
        else if (!key.IsKept && !Reader.IsEmptyElement)
            KeysOf(element).Add(key.Name);
        else if (key.IsKept && xml.ReadText() is { } value)
            Keep(element, key, value);
    }

    private void Keep(GraphMlElement element, Key key, string value)
    {
        element.Set(key.Name, value);
        KeysOf(element).Add(key.Name);
    }

    private SortedSet<string> KeysOf(GraphMlElement element) =>
        element is GraphMlNode ? _document.NodeKeys : _document.EdgeKeys;

    private void ReadGraphData(string name)
    {
        if (Spelling.Key(name) == "crs")
            _document.Crs = xml.ReadText() ?? "";
        else if (name == "created_with")
            _document.IsFromOsmnx = xml.ReadText()?.StartsWith("OSMnx", StringComparison.Ordinal) == true;
    }

    private void ReadDrawing(string name)
    {
        if (!_openElements.TryPeek(out GraphMlElement? element))
            return;
        if (name is "NodeLabel" or "EdgeLabel")
            element.Caption ??= xml.ReadText();
        else if (name == "Geometry" && element is GraphMlNode node)
            node.Centre ??= ReadCentre();
        else if (name == "Arrows" && element is GraphMlEdge edge)
            edge.Arrows = ArrowAt("target", Direction.Forward) | ArrowAt("source", Direction.Backward);
    }

    private Position? ReadCentre()
    {
        if (xml.Number("x") is not { } left || xml.Number("y") is not { } top)
            return null;
        double x = left + (xml.Number("width") ?? 0) / 2;
        double y = top + (xml.Number("height") ?? 0) / 2;
        // On a screen y grows downwards. Subtracting keeps 0 from becoming -0.
        return new Position(x, 0 - y);
    }

    private Direction ArrowAt(string end, Direction meaning) =>
        Reader.GetAttribute(end) is null or "none" ? Direction.None : meaning;

    /// <summary>A key's name as written, so that <c>length</c> and <c>Length</c> stay apart.</summary>
    private sealed record Key(string Name, string Domain)
    {
        public bool IsKept { get; } = NodeData.Contains(Spelling.Key(Name))
            || SizeHeading.Of(Name) is not null || DirectionHeading.Of(Name) is not null;
    }
}
