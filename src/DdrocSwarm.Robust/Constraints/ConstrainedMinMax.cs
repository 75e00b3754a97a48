using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>The outcome of a solve under robust constraints.</summary>
/// <param name="Decision">A decision that keeps them, or the one that comes nearest if there is a conflict.</param>
/// <param name="Bounds">Its worst case, and a value that no decision that keeps them beats.</param>
/// <param name="Saddle">The member of the ball that proves the lower bound.</param>
/// <param name="Multipliers">For each constraint, how fast the optimum falls as its bound rises.</param>
/// <param name="Trace">The bounds step by step.</param>
/// <param name="Conflict">Why the constraints cannot be kept, or null if they are.</param>
internal sealed record ConstrainedResult(
    double[] Decision,
    Bounds Bounds,
    double[] Saddle,
    double[] Multipliers,
    IReadOnlyList<Bounds> Trace,
    Conflict? Conflict);

/// <summary>Constraints that leave no room for a decision.</summary>
/// <param name="Constraints">Those that conflict, by index.</param>
/// <param name="LeastViolation">
/// Every decision passes one of those bounds by at least this many of its units. That is a proof if it is positive;
/// otherwise the constraints can at best be kept with no room to spare.
/// </param>
/// <param name="Reached">The worst case of every constraint at the decision that comes nearest.</param>
internal sealed record Conflict(int[] Constraints, double LeastViolation, double[] Reached);

/// <summary>
/// Minimises the worst case of a model's first costs under robust constraints on any of its costs. It first minimises
/// the largest violation, which finds a decision with room to spare or proves that there is none. That room bounds the
/// multipliers (Slater), so a penalty above the bound is exact, and the penalised problem is solved like any other.
/// </summary>
internal sealed class ConstrainedMinMax(
    ICostModel model, Polytope polytope, double[] start, SolveMethod method, ComputeThreadPool pool)
{
    // The first phase need only settle the sign of the violation, and find a good part of the room there is.
    private const double SignGap = 0.5;

    // A conflict is measured to the digits that a message shows.
    private const double ConflictGap = 1e-5;

    // A constraint with less of the proof's weight is tried as not being part of the conflict.
    private const double ConflictShare = 1e-3;

    // Less room than this, in units of the constraints, is rounding. A decision is left this far inside them.
    private const double MinRoom = 1e-8;
    private const double SafetyMargin = 1e-11;

    // Twice the bound on the multipliers keeps the optimum clear of the penalty's own limit.
    private const double PenaltyFactor = 2;

    // About what share of the work is done after the solve without constraints, and after finding room within them.
    private const double FreeShare = 0.2;
    private const double RoomShare = 0.3;

    /// <summary><paramref name="progress"/> hears the bounds, and the share done where the solves can tell.</summary>
    public ConstrainedResult Solve(
        Ball ball, ConstraintBlock[] constraints, double gap, Action<Bounds, double?>? progress)
    {
        AffineCost[] objective = [.. Enumerable.Range(0, ball.Count).Select(outcome => new AffineCost(outcome, 0, 1))];
        BoundsTracker free = Minimise(objective, ball, gap, step => ReportShare(step, 0, FreeShare));
        double[] none = new double[constraints.Length];
        if (Violation(constraints, free.Decision) <= -SafetyMargin)
            return new ConstrainedResult(free.Decision, free.Bounds, free.Saddle, none, free.Trace, null);

        double[] inside =
            LeastViolation(constraints, SignGap, step => ReportShare(step, FreeShare, RoomShare)).Decision;
        double room = -Violation(constraints, inside);
        if (room < MinRoom)
        {
            (double[] nearest, Conflict conflict) = Explain(constraints);
            Bounds unproved = new(WorstCase(nearest), null);
            return new ConstrainedResult(nearest, unproved, free.Saddle, none, [], conflict);
        }

        // Violations are put in the objective's units, so that one smoothing suits both.
        double unit = Math.Max(free.Scale, double.Epsilon);
        double freeBound = free.Bounds.Lower ?? free.Bounds.Upper;
        double penalty = PenaltyFactor * Math.Max((WorstCase(inside) - freeBound) / (room * unit), 1);
        PenalisedWorstCase penalised = new(ball, [.. constraints.Select(constraint => constraint.Ball)], penalty);
        BoundsTracker tracker = Minimise(
            [.. objective, .. Violations(constraints, unit)],
            penalised,
            gap,
            step => progress?.Invoke(step.Bounds, RoomShare + (1 - RoomShare) * step.Share?.Done));

        // By convexity, this much of the way to the inside decision ends any violation for less than its penalty.
        double violation = Violation(constraints, tracker.Decision);
        double share = violation > -SafetyMargin ? (violation + SafetyMargin) / (violation + room) : 0;
        double[] decision = Weights.Mix(share, inside, tracker.Decision);
        double[] multipliers = Vectors.Of(
            constraints.Length, k => tracker.Saddle[penalised.Blocks[k]].Sum() * unit / constraints[k].Scale);
        Bounds bounds = new(WorstCase(decision), tracker.Bounds.Lower);
        return new ConstrainedResult(decision, bounds, tracker.Saddle[..ball.Count], multipliers, tracker.Trace, null);

        double WorstCase(double[] x) => ball.WorstCase(model.MoveTo(x)![..ball.Count]);

        // The bounds of the first solves are not those of the problem.
        void ReportShare(BoundsTracker step, double from, double to)
        {
            if (step.Share is { } share)
                progress?.Invoke(new Bounds(double.PositiveInfinity, null), double.Lerp(from, to, share.Done));
        }
    }

    private static IEnumerable<AffineCost> Violations(ConstraintBlock[] constraints, double unit) =>
        from constraint in constraints
        from outcome in constraint.Outcomes
        select new AffineCost(outcome, constraint.Bound, unit / constraint.Scale);

    private double Violation(ConstraintBlock[] constraints, double[] x)
    {
        double[] costs = model.MoveTo(x)!;
        return constraints.Max(constraint => constraint.Violation(costs));
    }

    private BoundsTracker Minimise(
        AffineCost[] costs, IWorstCaseFunction objective, double gap, Action<BoundsTracker>? progress) =>
        MinMax.Solve(AffineCosts.Of(model, costs), polytope, objective, start, method, gap, pool, progress);

    private BoundsTracker LeastViolation(
        ConstraintBlock[] constraints, double gap, Action<BoundsTracker>? progress = null)
    {
        PenalisedWorstCase largest = new(null, [.. constraints.Select(constraint => constraint.Ball)], 1);
        return Minimise([.. Violations(constraints, 1)], largest, gap, progress);
    }

    // The constraints that carry the proof are named if a proof holds for them alone, and otherwise all are.
    private (double[] Nearest, Conflict Conflict) Explain(ConstraintBlock[] constraints)
    {
        BoundsTracker all = LeastViolation(constraints, ConflictGap);
        double[] costs = model.MoveTo(all.Decision)!;
        double[] reached = [.. constraints.Select(constraint => constraint.WorstCase(costs))];

        List<int> carrying = [];
        int next = 0;
        foreach ((int k, ConstraintBlock constraint) in constraints.Index())
        {
            double weight = Vectors.Sum(all.Saddle.AsSpan(next, constraint.Outcomes.Length));
            next += constraint.Outcomes.Length;
            if (weight >= ConflictShare / constraints.Length)
                carrying.Add(k);
        }
        if (carrying.Count < constraints.Length)
        {
            BoundsTracker few = LeastViolation([.. carrying.Select(k => constraints[k])], ConflictGap);
            if (few.Bounds.Lower is > 0 and double proved)
                return (all.Decision, new Conflict([.. carrying], proved, reached));
        }
        int[] every = [.. Enumerable.Range(0, constraints.Length)];
        return (all.Decision, new Conflict(every, all.Bounds.Lower ?? double.NegativeInfinity, reached));
    }
}
