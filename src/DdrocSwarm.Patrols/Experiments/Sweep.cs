using System.Collections.Immutable;

namespace DdrocSwarm.Patrols;

/// <summary>The setting that a sweep varies.</summary>
internal enum SweepAxis
{
    Worst,
    Radius,
    Robots,
    Randomness,
    Catch,
}

/// <summary>One design of a sweep.</summary>
/// <param name="Value">The setting it was designed for.</param>
/// <param name="Plan">The design.</param>
internal sealed record SweepPoint(double Value, Plan Plan)
{
    /// <summary>Whether it was designed for the greatest chance. Its value is then the chance reached.</summary>
    public bool IsMax { get; init; }
}

/// <summary>A way to patrol that was not designed against the intruder, set beside those that were.</summary>
/// <param name="Name">What it is, such as "fixed tour".</param>
/// <param name="WorstCase">Its worst-case delay in the same ball.</param>
/// <param name="NominalDelay">Its mean delay under the nominal distribution.</param>
/// <param name="Chance">Its chance of meeting the same intruder; null where that takes too long to work out.</param>
internal sealed record SweepReference(string Name, double WorstCase, double NominalDelay, double? Chance);

/// <summary>
/// Designs for one map along one axis. Along worst and radius the last is always the SOC design, at radius 0.
/// </summary>
internal sealed record Sweep(SweepAxis Axis, ImmutableArray<SweepPoint> Points)
{
    /// <summary>The delay that a sweep over robots had to meet, if any.</summary>
    public double? TargetDelay { get; init; }

    /// <summary>The chance of meeting the intruder that all designs were asked for, if there is one.</summary>
    public double? TargetChance { get; init; }

    /// <summary>Along the chance: the heading plan made without one, and its baselines.</summary>
    public ImmutableArray<SweepReference> References { get; init; } = [];

    /// <summary>
    /// The smallest fleet found that meets both targets, which is one of the points; null if none does.
    /// </summary>
    public int? SmallestFleet { get; init; }

    /// <summary>Along robots: a worst case that no patrol of one robot beats, where that was proved.</summary>
    public double? OneRobotBound { get; init; }

    /// <summary>What the user should hear of the sweep as a whole, beside the notes of its plans.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>Whether a plan meets the targets of a sweep over robots.</summary>
    public bool MeetsTargets(Plan plan) =>
        (TargetDelay is not { } delay || plan.WorstCase <= delay)
        && (TargetChance is null || CatchScore.Reaches(plan.Catch!.Chance, TargetChance));

    /// <summary>Whether a design reaches the chance that it was asked for; null if it was asked for none.</summary>
    public bool? ReachesChance(SweepPoint point)
    {
        double? asked = Axis == SweepAxis.Catch && !point.IsMax ? point.Value : TargetChance;
        return asked is null ? null : CatchScore.Reaches(point.Plan.Catch!.Chance, asked);
    }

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
