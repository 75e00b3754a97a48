namespace DdrocSwarm.Formats;

/// <summary>A control point of a NURBS curve.</summary>
internal readonly record struct ControlPoint(double X, double Y, double Weight);

/// <summary>A non-uniform rational B-spline, in which LIF and VDA 5050 give the path of an edge.</summary>
internal sealed record NurbsCurve(int Degree, double[] Knots, ControlPoint[] Points)
{
    /// <summary>Chords in each span between knots. A quarter circle comes out short by 3 parts in 100,000.</summary>
    private const int ChordsPerSpan = 64;

    /// <summary>Paths are cubic at most in practice, and the work grows with the square of the degree.</summary>
    private const int MaxDegree = 15;

    public bool IsValid =>
        Degree is >= 1 and <= MaxDegree
        && Points.Length > Degree
        && Knots.Length == Points.Length + Degree + 1
        && Knots.Zip(Knots.Skip(1)).All(pair => pair.First <= pair.Second)
        && Points.All(point => point.Weight > 0);

    /// <summary>The length of the lines between the control points, which no curve on them exceeds.</summary>
    public double PolygonLength() => LengthThrough(Points);

    public double Length()
    {
        IEnumerable<int> spans = Enumerable.Range(Degree, Points.Length - Degree);
        return spans.Where(span => Knots[span] < Knots[span + 1]).Sum(span => LengthThrough(Samples(span)));
    }

    private static double LengthThrough(ControlPoint[] points) =>
        points.Zip(points.Skip(1), (a, b) => double.Hypot(a.X - b.X, a.Y - b.Y)).Sum();

    // Interpolates in homogeneous coordinates, and divides the weight out again.
    private static ControlPoint Blend(ControlPoint a, ControlPoint b, double share)
    {
        double weight = double.Lerp(a.Weight, b.Weight, share);
        double shareOfB = share * b.Weight / weight;
        return new ControlPoint(double.Lerp(a.X, b.X, shareOfB), double.Lerp(a.Y, b.Y, shareOfB), weight);
    }

    private ControlPoint[] Samples(int span) =>
    [
        .. Enumerable.Range(0, ChordsPerSpan + 1)
            .Select(step => At(double.Lerp(Knots[span], Knots[span + 1], (double)step / ChordsPerSpan), span)),
    ];

    // De Boor's algorithm.
    private ControlPoint At(double parameter, int span)
    {
        int first = span - Degree;
        ControlPoint[] points = Points[first..(span + 1)];
        for (int round = 1; round <= Degree; round++)
        {
            for (int index = Degree; index >= round; index--)
            {
                double low = Knots[first + index];
                double high = Knots[span + index + 1 - round];
                points[index] = Blend(points[index - 1], points[index], (parameter - low) / (high - low));
            }
        }
        return points[Degree];
    }
}
