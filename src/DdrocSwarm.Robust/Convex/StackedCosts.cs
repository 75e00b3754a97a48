using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>Several costs of one decision as one, whose outcomes are all of theirs in turn.</summary>
internal sealed class StackedCosts(IEnumerable<(IConvexCost Cost, int Outcomes)> parts) : IConvexCost
{
    private readonly (IConvexCost Cost, int Outcome)[] _all =
        [.. parts.SelectMany(part => Enumerable.Range(0, part.Outcomes).Select(outcome => (part.Cost, outcome)))];

    public int Outcomes => _all.Length;

    public double Value(Vector<double> x, int outcome) => _all[outcome].Cost.Value(x, _all[outcome].Outcome);

    public Vector<double> Gradient(Vector<double> x, int outcome) =>
        _all[outcome].Cost.Gradient(x, _all[outcome].Outcome);

    public Matrix<double>? Hessian(Vector<double> x, int outcome) =>
        _all[outcome].Cost.Hessian(x, _all[outcome].Outcome);
}
