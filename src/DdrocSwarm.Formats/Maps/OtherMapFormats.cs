using System.Text.RegularExpressions;

namespace DdrocSwarm.Formats;

/// <summary>Formats that are known and not read, so that the error can name them and say what to do.</summary>
internal static partial class OtherMapFormats
{
    private const string AsGraphMl =
        "Save it as GraphML, with write_graphml in NetworkX or from the menu of Gephi, yEd or Cytoscape.";

    private const string AsGeoJson = "Convert it to GeoJSON lines, with QGIS or ogr2ogr.";
    private const string AsTable = "Save it as a square matrix, or as a list of links under the header from,to,time.";
    private const string AsGraph = "Give the graph of places that the robot can drive between.";

    public static bool Recognises(MapInput input) => Identify(input) is not null;

    public static InputException Refusal(MapInput input)
    {
        (string name, string remedy) = Identify(input).GetValueOrDefault();
        return input.File.Error($"The file is {name}, which is not read as a map.", remedy);
    }

    private static (string Name, string Remedy)? Identify(MapInput input)
    {
        if (input.XmlRoot is { } root)
            return FromXml(root);
        return input.File.IsJsonObject ? FromJson(input.JsonKeys) : FromText(input.File.Head);
    }

    private static (string, string) FromXml(string root) => root.ToLowerInvariant() switch
    {
        "gexf" => ("Gephi's GEXF", AsGraphMl),
        "graph" => ("XGMML", AsGraphMl),
        "gxl" => ("GXL", AsGraphMl),
        "mxfile" or "mxgraphmodel" => ("a draw.io diagram", AsTable),
        "kml" => ("KML", AsGeoJson),
        "gpx" => ("GPX", AsGeoJson),
        "featurecollection" => ("geographic GML", AsGeoJson),
        "net" => ("a SUMO network", AsTable),
        "svg" => ("an SVG drawing", AsGraph),
        "sdf" or "robot" => ("a Gazebo or URDF model", AsGraph),
        "html" => ("a web page", "Download the file itself, and not the page that shows it."),
        "workbook" => ("an XML spreadsheet", "Save it as an Excel workbook, or as CSV."),
        _ => ($"XML with the root {Spelling.Quote(root)}", "Export the map as GraphML."),
    };

    private static (string, string)? FromJson(HashSet<string> keys)
    {
        if (keys.Contains("patrols"))
            return ("a plan", "Give it to ddroc simulate, or give the map that it was made for.");
        if (keys.Contains("nodes") && keys.Overlaps(["links", "edges", "adjacency"]))
            return ("node-link JSON, as NetworkX and D3 write it", AsGraphMl);
        if (keys.IsSupersetOf(["metaInformation", "origins"]))
            return ("LIF of version 2", "Export the layout as LIF 1.0.");
        if (keys.Contains("osm3s") && !keys.Contains("features"))
            return ("Overpass JSON", "Ask Overpass for [out:xml].");
        if (keys.Contains("elements"))
            return ("Cytoscape JSON", AsGraphMl);
        if (keys.IsSupersetOf(["arcs", "objects"]))
            return ("TopoJSON", AsGeoJson);
        return keys.IsSupersetOf(["geometryType", "features"]) ? ("Esri JSON", AsGeoJson) : null;
    }

    private static (string, string)? FromText(string head)
    {
        if (GmlPattern().IsMatch(head))
            return ("GML", AsGraphMl);
        if (DotPattern().IsMatch(head))
            return ("Graphviz DOT", AsGraphMl);
        if (PajekPattern().IsMatch(head))
            return ("a Pajek network", AsGraphMl);
        if (head.StartsWith("nodedef>", StringComparison.OrdinalIgnoreCase))
            return ("Gephi's GDF", AsGraphMl);
        if (head.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
            return ("a Matrix Market file", AsTable);
        if (head.Contains("EDGE_WEIGHT_TYPE", StringComparison.Ordinal))
            return ("a TSPLIB problem", AsTable);
        return DimacsPattern().IsMatch(head) ? ("a DIMACS graph", AsTable) : null;
    }

    [GeneratedRegex(@"^graph\s*\[\s*\w+\s+[\[""\d]", RegexOptions.Multiline)]
    private static partial Regex GmlPattern();

    [GeneratedRegex("""^(strict )?(di)?graph( +("[^"\n]*"|\w+))?\s*\{""", RegexOptions.Multiline)]
    private static partial Regex DotPattern();

    [GeneratedRegex(@"^\*vertices +\d", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex PajekPattern();

    [GeneratedRegex(@"^p (sp|edge) \d+ \d+", RegexOptions.Multiline)]
    private static partial Regex DimacsPattern();
}
