using System.Globalization;
using System.Xml;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Streams OpenStreetMap XML, and makes a map of its ways with junctions and dead ends as sites.</summary>
internal sealed class OsmReader(XmlFile xml, StreetNetwork network)
{
    private readonly Dictionary<long, Position> _positions = [];
    private readonly Dictionary<long, string> _names = [];
    private readonly List<(long[] Nodes, Direction Direction)> _ways = [];
    private int _highways;
    private int _steps;
    private int _private;

    private string Activity => network == StreetNetwork.Walk ? "walking" : "driving";

    public static MapBuilder Read(MapInput input)
    {
        StreetNetwork network = input.Options.Network ?? StreetNetwork.Walk;
        OsmReader reader = XmlFile.Read(input.File, xml => new OsmReader(xml, network).Scan());
        reader.NoteWays(input);
        return reader.Build(input.Notes);
    }

    private OsmReader Scan()
    {
        while (xml.Advance())
        {
            // An editor keeps what was deleted until it is uploaded.
            bool isLive = xml.Reader is { NodeType: XmlNodeType.Element, Depth: 1 }
                && xml.Reader.GetAttribute("action") != "delete" && xml.Reader.GetAttribute("visible") != "false";
            if (isLive && xml.Reader.LocalName == "node")
                ReadNode();
            else if (isLive && xml.Reader.LocalName == "way")
                ReadWay();
        }
        return this;
    }

    private void ReadNode()
    {
        long id = ReadId("id");
        _positions[id] = ReadPosition();
        foreach (XmlReader child in xml.Descendants())
        {
            if (child.LocalName == "tag" && child.GetAttribute("k") == "name")
                _names[id] = xml.Required("v");
        }
    }

    private void ReadWay()
    {
        List<long> nodes = [];
        Dictionary<string, string> tags = [];
        foreach (XmlReader child in xml.Descendants().Where(child => child.NodeType == XmlNodeType.Element))
        {
            if (child.LocalName == "tag")
                tags[xml.Required("k")] = xml.Required("v");
            if (child.LocalName != "nd")
                continue;
            nodes.Add(ReadId("ref"));
            // Overpass's "out geom" puts the positions here.
            if (child.GetAttribute("lat") is not null)
                _positions[nodes[^1]] = ReadPosition();
        }
        _highways += tags.ContainsKey("highway") ? 1 : 0;
        Direction direction = OsmWayRules.DirectionOf(tags, network);
        if (direction == Direction.None)
            return;
        _ways.Add(([.. nodes], direction));
        _steps += tags["highway"] == "steps" ? 1 : 0;
        _private += tags.GetValueOrDefault("access") == "private" ? 1 : 0;
    }

    private long ReadId(string attribute)
    {
        string text = xml.Required(attribute);
        return long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long id)
            ? id
            : throw xml.Error($"The id {Spelling.Quote(text)} is not a whole number.", "Export the area again.");
    }

    private Position ReadPosition()
    {
        Position position = new(xml.Number("lon") ?? double.NaN, xml.Number("lat") ?? double.NaN);
        return Geodesy.CouldBeDegrees(position) ? position : throw xml.Error(
            "The node has no 'lat' and 'lon' in degrees.",
            "Give it both with a decimal point, or export the area again.");
    }

    private void NoteWays(MapInput input)
    {
        string other = network == StreetNetwork.Walk ? "--network drive" : "--network walk";
        if (_ways.Count == 0)
        {
            throw input.File.Error(
                $"The file has no way for {Activity}, and {Spelling.Count(_highways, "way")} tagged highway in all.",
                _highways > 0 ? $"Try {other}." : "Export an area with its roads and paths.");
        }
        input.Notes.Add(Text.Of($"Used {_ways.Count:N0} of {Spelling.Count(_highways, "way")} tagged highway, ")
            + $"those for {Activity}; see also {other}. Barriers, turn restrictions and speed limits were not used.");
        if (_steps > 0)
            input.Notes.Add($"The map includes {Spelling.Count(_steps, "flight")} of steps, which wheels cannot take.");
        if (_private > 0)
            input.Notes.Add($"The map includes {Spelling.Count(_private, "private way")}.");
    }

    private MapBuilder Build(ICollection<string> notes)
    {
        LineNetwork lines = new(geographic: true);
        OrderedDictionary<long, int> points = [];
        HashSet<long> missing = [];
        foreach (long id in _ways.SelectMany(way => way.Nodes))
        {
            if (!_positions.TryGetValue(id, out Position position))
                missing.Add(id);
            else if (!points.ContainsKey(id))
                points[id] = lines.AddPoint(position);
        }
        foreach ((long[] nodes, Direction direction) in _ways)
        {
            foreach ((long from, long to) in nodes.Zip(nodes.Skip(1)))
            {
                if (points.TryGetValue(from, out int start) && points.TryGetValue(to, out int end))
                    lines.AddSegment(start, end, direction);
            }
        }
        if (points.Count == 0)
        {
            throw new InputException(
                "The file has ways, but not their nodes.", "Export the nodes too; in Overpass, end with 'out geom;'.");
        }
        if (missing.Count > 0)
            notes.Add($"Ways were cut at {Spelling.Count(missing.Count, "node")} that the file does not hold.");
        MapBuilder builder = new() { Measure = Measure.Metres, Geographic = true, SortsNumbers = true };
        lines.AddTo(lines.Stretches(), builder, point => AddSite(points.GetAt(point).Key));
        return builder;

        int AddSite(long id) => builder.Add(Text.Of($"{id}"), _positions[id], _names.GetValueOrDefault(id));
    }
}
