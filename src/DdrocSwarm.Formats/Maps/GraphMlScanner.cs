using System.Text;
using System.Xml;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Streams a GraphML file and keeps only what a map needs, so street geometry and drawing styles cost no memory.</summary>
internal sealed class GraphMlScanner
{
    private readonly InputFile _file;
    private readonly XmlReader _xml;
    private readonly int _skippedLines;
    private readonly Dictionary<string, string> _keys = [];
    private readonly List<(string Name, string Domain, string Value)> _defaults = [];
    private readonly Stack<GraphMlElement> _open = [];
    private readonly Stack<bool> _undirected = [];
    private (string Name, string Domain) _lastKey = ("", "");
    private int _graphs;

    private GraphMlScanner(InputFile file, XmlReader xml, int skippedLines) => (_file, _xml, _skippedLines) = (file, xml, skippedLines);

    public List<GraphMlElement> Nodes { get; } = [];

    public List<GraphMlElement> Edges { get; } = [];

    /// <summary>The coordinate system that OSMnx names.</summary>
    public string Crs { get; private set; } = "";

    /// <summary>How many edges yEd stores as directed but draws with no arrow or with two.</summary>
    public int DrawnTwoWay { get; private set; }

    private int Line => ((IXmlLineInfo)_xml).LineNumber + _skippedLines;

    public static GraphMlScanner Scan(InputFile file)
    {
        using TextReader text = file.OpenText(FileLimits.LargeBytes);
        int skipped = 0;
        while (text.Peek() is >= 0 and int letter && char.IsWhiteSpace((char)letter))
            skipped += text.Read() == '\n' ? 1 : 0;
        XmlReaderSettings settings = new() { DtdProcessing = DtdProcessing.Prohibit, XmlResolver = null, IgnoreComments = true, IgnoreWhitespace = true };
        try
        {
            using XmlReader xml = XmlReader.Create(text, settings);
            GraphMlScanner scanner = new(file, xml, skipped);
            scanner.Scan();
            return scanner;
        }
        catch (XmlException error)
        {
            throw file.Head.Contains("<!DOCTYPE", StringComparison.OrdinalIgnoreCase)
                ? file.Error("The file has a DOCTYPE, and DTDs and entities are not read.", "If it is GraphML, remove the DOCTYPE declaration.")
                : file.Error(Math.Max(error.LineNumber, 1) + skipped, $"The file is not valid XML: {error.Message}", "Export it again, or mend it there.");
        }
    }

    private void Scan()
    {
        if (_xml.MoveToContent() != XmlNodeType.Element || _xml.LocalName != "graphml")
            throw _file.Error(Line, $"The file is XML, but <{_xml.Name}> is not GraphML.", "Export the map as GraphML.");
        string own = _xml.NamespaceURI;
        while (Advance())
        {
            if (_xml.NodeType == XmlNodeType.Element && _xml.NamespaceURI != own)
            {
                ReadDrawing();
            }
            else if (_xml.NamespaceURI == own && _xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                (string name, bool closes) = (_xml.LocalName, _xml.NodeType == XmlNodeType.EndElement || _xml.IsEmptyElement);
                if (_xml.NodeType == XmlNodeType.Element)
                    Open(name);
                if (closes && name == "graph")
                    _undirected.Pop();
                else if (closes && name is "node" or "edge")
                    _open.Pop();
            }
        }
    }

    private bool Advance() => _xml.Read() && (_xml.Depth <= FileLimits.Nesting
        ? true
        : throw _file.Error(Line, Text.Of($"Elements are nested more than {FileLimits.Nesting} deep."), "Export the graph without nested groups."));

    private void Open(string name)
    {
        switch (name)
        {
            case "key":
                _lastKey = (Spelling.Key(_xml.GetAttribute("attr.name") ?? Required("id")), _xml.GetAttribute("for") ?? "all");
                _keys[Required("id")] = _lastKey.Name;
                break;
            case "default" when (GraphMlElement.EdgeData.Contains(_lastKey.Name) || GraphMlElement.NodeData.Contains(_lastKey.Name)) && Content() is { } value:
                _defaults.RemoveAll(known => (known.Name, known.Domain) == _lastKey);
                _defaults.Add((_lastKey.Name, _lastKey.Domain is "node" or "edge" or "all" ? _lastKey.Domain : "", value));
                break;
            case "graph":
                if (_open.TryPeek(out GraphMlElement? group))
                    group.IsGroup = true;
                else if (++_graphs > 1)
                    throw _file.Error(Line, "The file holds more than one graph.", "Keep the one that is the map.");
                _undirected.Push(!string.Equals(_xml.GetAttribute("edgedefault"), "directed", StringComparison.OrdinalIgnoreCase));
                break;
            case "node":
                Begin(new GraphMlElement(Required("id"), null, Line), Nodes, name);
                Limits.Require(Nodes.Count, Limits.Sites, "sites");
                break;
            case "edge":
                bool twoWay = _xml.GetAttribute("directed") is { } directed
                    ? directed.ToLowerInvariant() is "false" or "0"
                    : !_undirected.TryPeek(out bool usual) || usual;
                Begin(new GraphMlElement(Required("source"), Required("target"), Line) { TwoWay = twoWay }, Edges, name);
                Limits.Require(Edges.Count, Limits.Links, "links");
                break;
            case "data":
                ReadData(_keys.GetValueOrDefault(Required("key")) ?? Spelling.Key(Required("key")));
                break;
            case "hyperedge":
                throw _file.Error(Line, "The graph has a hyperedge, which is no way from one site to another.", "Replace it with plain edges.");
        }
    }

    private void Begin(GraphMlElement element, List<GraphMlElement> all, string domain)
    {
        foreach ((string name, string applies, string value) in _defaults)
        {
            if ((applies == domain || applies == "all") && element.Keeps(name))
                element[name] = value;
        }
        all.Add(element);
        _open.Push(element);
    }

    private void ReadData(string name)
    {
        if (!_open.TryPeek(out GraphMlElement? element))
            Crs = name == "crs" ? Content() ?? "" : Crs;
        else if (element.Keeps(name))
            element[name] = Content() ?? element[name];
    }

    private void ReadDrawing()
    {
        if (!_open.TryPeek(out GraphMlElement? element))
            return;
        if (_xml.LocalName == "NodeLabel")
        {
            element.Caption ??= Content();
        }
        else if (_xml.LocalName == "Geometry" && Attribute("x") is { } left && Attribute("y") is { } top)
        {
            // On a screen y grows downwards.
            element.Centre ??= new Position(left + (Attribute("width") ?? 0) / 2, 0 - (top + (Attribute("height") ?? 0) / 2));
        }
        else if (_xml.LocalName == "Arrows" && !element.TwoWay && HasArrow("source") == HasArrow("target"))
        {
            element.TwoWay = true;
            DrawnTwoWay++;
        }
    }

    // The element's own text, without that of its children; null if there is none.
    private string? Content()
    {
        StringBuilder text = new();
        for (int depth = _xml.IsEmptyElement ? int.MaxValue : _xml.Depth; depth < int.MaxValue && Advance() && _xml.Depth > depth;)
        {
            if (_xml.Depth == depth + 1 && _xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                text.Append(_xml.Value);
        }
        return text.ToString().Trim() is { Length: > 0 } content ? content : null;
    }

    private bool HasArrow(string end) => _xml.GetAttribute(end) is not (null or "none");

    private double? Attribute(string name) => Numeral.Invariant(_xml.GetAttribute(name));

    private string Required(string attribute) =>
        _xml.GetAttribute(attribute) ?? throw _file.Error(Line, $"<{_xml.Name}> has no '{attribute}'.", "Add that attribute, or export the graph again.");
}
