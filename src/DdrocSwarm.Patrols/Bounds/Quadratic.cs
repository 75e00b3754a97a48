namespace DdrocSwarm.Patrols;

/// <summary>The function h ↦ Curvature · h²/2 + Slope · h.</summary>
internal readonly record struct Quadratic(double Curvature, double Slope)
{
    public static Quadratic HalfSquare { get; } = new(1, 0);

    public double At(double h) => (Curvature * h / 2 + Slope) * h;

    public double SlopeAt(double h) => Slope + Curvature * h;

    /// <summary>The least value from <paramref name="start"/> on, which may be −∞.</summary>
    public double MinimumFrom(double start)
    {
        if (Curvature > 0)
            return At(Math.Max(start, -Slope / Curvature));
        return Curvature == 0 && Slope >= 0 ? At(start) : double.NegativeInfinity;
    }
}
