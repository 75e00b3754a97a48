using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The setting that a sweep varies.</summary>
internal enum SweepAxis
{
    Worst,
    Radius,
    Robots,
    Randomness,
}

/// <summary>One design of a sweep.</summary>
/// <param name="Value">The setting it was designed for.</param>
/// <param name="Plan">The design.</param>
internal sealed record SweepPoint(double Value, Plan Plan);

/// <summary>
/// Designs for one map along one axis. Along worst and radius the last is always the SOC design, at radius 0.
/// </summary>
internal sealed record Sweep(SweepAxis Axis, ImmutableArray<SweepPoint> Points)
{
    /// <summary>The delay that a sweep over robots had to meet, if any.</summary>
    public double? TargetDelay { get; init; }

    /// <summary>
    /// The smallest fleet found that meets <see cref="TargetDelay"/>, which is one of the points; null if none does.
    /// </summary>
    public int? SmallestFleet { get; init; }

    /// <summary>
    /// A cell of the paper's table: the worst case of one design in the ball that another was designed for.
    /// </summary>
    public double Cell(int row, int design) => Points[row].Plan.Ball.WorstCase(Points[design].Plan.Delays);

    /// <summary>Whether the design made for a row is the best in it, to within the gap it is certified to.</summary>
    public bool WinsItsRow(int row)
    {
        Plan own = Points[row].Plan;
        double least = own.Status == PlanStatus.Optimal && own.LowerBound is { } bound ? bound : own.WorstCase;
        return Enumerable.Range(0, Points.Length).All(design => Cell(row, design) >= least * (1 - 1e-9));
    }
}
