using System.Text.Json;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

internal enum RouteFormat
{
    Csv,
    Nav2,
    Rmf,
}

/// <summary>Writes one robot's route for another navigation stack. Its stays and times are lost.</summary>
public static class RouteFile
{
    /// <summary>Writes the YAML that Nav2's panel in RViz loads. Each pose faces the way that the robot came.</summary>
    /// <exception cref="InputException">The map has no positions in metres, or has several levels.</exception>
    public static void WriteNav2(SiteMap map, IEnumerable<Waypoint> route, TextWriter writer)
    {
        if (map.Positions.IsEmpty || map.Geographic || map.Levels.Distinct().Count() > 1)
        {
            throw new InputException(
                "Nav2's waypoints are positions in metres on one level, and this map does not give those.",
                "Plan on a floor plan or a route graph, or give the sites coordinates.");
        }
        writer.Write("waypoints:\n");
        long index = 0;
        Position? previous = null;
        foreach (Waypoint stop in WithoutStays(route))
        {
            Position point = map.Positions[stop.Site];
            double yaw = previous is { } from ? Math.Atan2(point.Y - from.Y, point.X - from.X) : 0;
            writer.Write(Text.Of($"  waypoint{index++}:\n"));
            writer.Write(Text.Of($"    pose: [{point.X:0.0########}, {point.Y:0.0########}, 0.0]\n"));
            // The panel reads a quaternion as w, x, y, z, unlike the messages of ROS.
            (double z, double w) = Math.SinCos(yaw / 2);
            writer.Write(Text.Of($"    orientation: [{w:0.0########}, 0.0, 0.0, {z:0.0########}]\n"));
            previous = point;
        }
    }

    /// <summary>
    /// Writes one line of JSON: the request to dispatch an Open-RMF patrol task. A task names its places, so a site
    /// that had no name of its own in an Open-RMF map is left out, and the fleet finds its own way past it.
    /// </summary>
    public static void WriteOpenRmf(SiteMap map, IEnumerable<Waypoint> route, TextWriter writer)
    {
        writer.Write("""{"type":"dispatch_task_request","request":{"category":"patrol","description":{"places":[""");
        string separator = "";
        foreach (Waypoint stop in WithoutStays(route.Where(stop => HasOwnName(map, stop.Site))))
        {
            writer.Write($"{separator}\"{JsonEncodedText.Encode(stop.Name)}\"");
            separator = ",";
        }
        writer.Write("],\"rounds\":1}}}\n");
    }

    /// <summary>False for a waypoint that the reader of Open-RMF maps named by its level and its index.</summary>
    internal static bool HasOwnName(SiteMap map, int site)
    {
        string name = map.Sites[site];
        bool isLabel = !map.Labels.IsEmpty && map.Labels[site] == name;
        if (isLabel || map.Levels.IsEmpty || !name.StartsWith($"{map.Levels[site]}_", StringComparison.Ordinal))
            return true;
        return !name[(map.Levels[site].Length + 1)..].All(char.IsAsciiDigit);
    }

    private static IEnumerable<Waypoint> WithoutStays(IEnumerable<Waypoint> route)
    {
        int? last = null;
        foreach (Waypoint stop in route)
        {
            if (stop.Site != last)
                yield return stop;
            last = stop.Site;
        }
    }
}
