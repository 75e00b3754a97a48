using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// A point, or a step, of the value-at-risk form: minimise S + Σ cap · Above, with cost − S = Above − Below.
/// Each of (X, Z), (Q, Below) and (Room, Above) is a pair of positive vectors whose products go to 0; Room is cap − Q.
/// The last two pairs leave out the outcomes on which the adversary has no choice. Y prices the constraints.
/// </summary>
internal sealed record Iterate(
    double[] X, double[] Z, double[] Q, double[] Below, double[] Room, double[] Above, double S, double[] Y)
{
    /// <summary>
    /// The share of the way to the boundary that a step may go. All of it would leave an entry at 0, where the next
    /// Newton matrix is singular; this lets an entry that belongs there shrink a hundredfold a step.
    /// </summary>
    public const double FractionToBoundary = 0.99;

    /// <summary>The mean product of a pair, often called μ.</summary>
    public double Complementarity => (Vectors.Dot(X, Z) + Vectors.Dot(Q, Below) + Vectors.Dot(Room, Above)) / Pairs;

    public int Pairs => X.Length + 2 * Q.Length;

    private double[][] PositiveParts => [X, Z, Q, Below, Room, Above];

    /// <summary>How far along a change a positive vector can go before an entry reaches 0.</summary>
    public static double StepToBoundary(ReadOnlySpan<double> values, ReadOnlySpan<double> change)
    {
        double length = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            if (change[i] < 0)
                length = Math.Min(length, -values[i] / change[i]);
        }
        return length;
    }

    public double StepToBoundary(Iterate step, ComputeThreadPool pool) => PositiveParts
        .Zip(step.PositiveParts, (values, change) =>
            pool.Sweep(values.Length, (start, end) => StepToBoundary(values.AsSpan(start..end), change.AsSpan(start))))
        .SelectMany(lengths => lengths)
        .Min();

    public Iterate Plus(double length, Iterate step, ComputeThreadPool pool) => new(
        pool.Plus(X, length, step.X),
        pool.Plus(Z, length, step.Z),
        pool.Plus(Q, length, step.Q),
        pool.Plus(Below, length, step.Below),
        pool.Plus(Room, length, step.Room),
        pool.Plus(Above, length, step.Above),
        S + length * step.S,
        pool.Plus(Y, length, step.Y));
}
