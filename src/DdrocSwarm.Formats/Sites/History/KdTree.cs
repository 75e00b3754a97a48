namespace DdrocSwarm.Formats;

/// <summary>A point in space.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public double this[int axis] => axis switch { 0 => X, 1 => Y, _ => Z };

    public double SquaredDistanceTo(Point3 other)
    {
        Point3 offset = new(X - other.X, Y - other.Y, Z - other.Z);
        return offset.X * offset.X + offset.Y * offset.Y + offset.Z * offset.Z;
    }
}

/// <summary>Finds the nearest of a fixed set of points.</summary>
/// <remarks>The tree is implicit: the middle entry of a range splits the rest of it along one axis.</remarks>
internal sealed class KdTree
{
    private const int Dimensions = 3;

    private readonly (Point3 Point, int Id)[] _entries;
    private readonly int[] _splitAxes;

    /// <param name="entries">At least one point, each with the number that <see cref="Nearest"/> gives for it.</param>
    public KdTree(IEnumerable<(Point3 Point, int Id)> entries)
    {
        // Many copies of one point would all have to be visited.
        _entries = [.. entries.DistinctBy(entry => entry.Point)];
        _splitAxes = new int[_entries.Length];
        Build(0, _entries.Length);
    }

    /// <summary>The number of the nearest point. Of several equally near it is the lowest.</summary>
    public int Nearest(Point3 target)
    {
        (double SquaredDistance, int Id) best = (double.PositiveInfinity, _entries[0].Id);
        Search(target, 0, _entries.Length, ref best);
        return best.Id;
    }

    private void Build(int start, int end)
    {
        if (end - start < 2)
            return;
        int axis = Enumerable.Range(0, Dimensions).MaxBy(axis => Extent(start, end, axis));
        _entries.AsSpan(start..end).Sort((a, b) => a.Point[axis].CompareTo(b.Point[axis]));
        int middle = (start + end) / 2;
        _splitAxes[middle] = axis;
        Build(start, middle);
        Build(middle + 1, end);
    }

    private double Extent(int start, int end, int axis)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach ((Point3 point, _) in _entries.AsSpan(start..end))
        {
            low = Math.Min(low, point[axis]);
            high = Math.Max(high, point[axis]);
        }
        return high - low;
    }

    private void Search(Point3 target, int start, int end, ref (double SquaredDistance, int Id) best)
    {
        if (start >= end)
            return;
        int middle = (start + end) / 2;
        (Point3 point, int id) = _entries[middle];
        (double, int) candidate = (target.SquaredDistanceTo(point), id);
        if (candidate.CompareTo(best) < 0)
            best = candidate;

        int axis = _splitAxes[middle];
        double pastSplit = target[axis] - point[axis];
        (int Start, int End) below = (start, middle);
        (int Start, int End) above = (middle + 1, end);
        (int Start, int End) near = pastSplit < 0 ? below : above;
        (int Start, int End) far = pastSplit < 0 ? above : below;
        Search(target, near.Start, near.End, ref best);
        if (pastSplit * pastSplit <= best.SquaredDistance)
            Search(target, far.Start, far.End, ref best);
    }
}
