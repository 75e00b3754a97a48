using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Position = DdrocSwarm.Patrols.Position;

namespace DdrocSwarm.Formats;

/// <summary>Finds dead ends that all but touch another line, as lines drawn without snapping do.</summary>
internal static class NearMisses
{
    /// <summary>How near, in metres, a click on a street map comes to its aim.</summary>
    private const double OnStreets = 1;

    /// <summary>The same on a floor plan.</summary>
    private const double OnFloors = 0.1;

    public static double Tolerance(LineNetwork network) => network.Geographic ? OnStreets : OnFloors;

    public static List<Position> Find(LineNetwork network, List<int[]> stretches)
    {
        Coordinate[] points = [.. network.Positions.Select(position => InMetres(position, network))];
        STRtree<Segment> segments = new();
        foreach (int[] stretch in stretches)
        {
            foreach ((int from, int to) in stretch.Zip(stretch.Skip(1)))
            {
                Segment segment = new(new LineSegment(points[from], points[to]), stretch);
                segments.Insert(new Envelope(points[from], points[to]), segment);
            }
        }
        double tolerance = Tolerance(network);
        List<Position> misses = [];
        // The end of a stub is near the junction that it leaves, and rightly so.
        foreach (int[] stretch in stretches.Where(stretch => network.Length(stretch) > 2 * tolerance))
        {
            IEnumerable<int> deadEnds = new[] { stretch[0], stretch[^1] }.Where(network.IsDeadEnd);
            misses.AddRange(deadEnds.Where(end => IsNear(points[end], stretch)).Select(end => network.Positions[end]));
        }
        return misses;

        bool IsNear(Coordinate end, int[] own)
        {
            Envelope around = new(end);
            around.ExpandBy(tolerance);
            return segments.Query(around).Any(other => other.Stretch != own && other.Line.Distance(end) <= tolerance);
        }
    }

    private static Coordinate InMetres(Position position, LineNetwork network)
    {
        if (!network.Geographic)
            return new Coordinate(position.X, position.Y);
        double narrowing = Math.Cos(double.DegreesToRadians(network.Positions[0].Y));
        return new Coordinate(position.X * narrowing * Geodesy.MetresPerDegree, position.Y * Geodesy.MetresPerDegree);
    }

    private sealed record Segment(LineSegment Line, int[] Stretch);
}
