using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// A point, or a step, of the value-at-risk form: minimise s + Σ cap · Above, with cost − s = Above − Below.
/// Each of (X, Z), (Q, Below) and (Room, Above) is a pair of positive vectors whose products go to 0; Room is cap − Q.
/// The last two pairs leave out the outcomes on which the adversary has no choice.
/// </summary>
internal sealed record Iterate(double[] X, double[] Z, double[] Q, double[] Below, double[] Room, double[] Above, double S, double[] Y)
{
    public double MeanProduct => (Vectors.Dot(X, Z) + Vectors.Dot(Q, Below) + Vectors.Dot(Room, Above)) / Pairs;

    public int Pairs => X.Length + 2 * Q.Length;

    /// <summary>How far along a change a positive vector can go before an entry reaches 0.</summary>
    public static double Reach(double[] values, double[] change)
    {
        double reach = double.PositiveInfinity;
        for (int i = 0; i < values.Length; i++)
        {
            if (change[i] < 0)
                reach = Math.Min(reach, -values[i] / change[i]);
        }
        return reach;
    }

    public double Reach(Iterate step) => Math.Min(
        Math.Min(Math.Min(Reach(X, step.X), Reach(Z, step.Z)), Math.Min(Reach(Q, step.Q), Reach(Below, step.Below))),
        Math.Min(Reach(Room, step.Room), Reach(Above, step.Above)));

    public Iterate Plus(double length, Iterate step) => new(
        Vectors.Plus(X, length, step.X), Vectors.Plus(Z, length, step.Z), Vectors.Plus(Q, length, step.Q), Vectors.Plus(Below, length, step.Below),
        Vectors.Plus(Room, length, step.Room), Vectors.Plus(Above, length, step.Above), S + length * step.S, Vectors.Plus(Y, length, step.Y));
}
