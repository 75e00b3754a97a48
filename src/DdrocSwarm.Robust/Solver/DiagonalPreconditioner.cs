using System.Runtime.CompilerServices;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// A sparse step's system with a diagonal in place of the Hessian. It solves the constraints exactly, so every
/// direction that it makes keeps them.
/// </summary>
internal sealed class DiagonalPreconditioner(SparseMatrix a, ComputeThreadPool pool)
{
    // What a projection may leave of the constraints' residual. One substitution mostly does it.
    private const double ProjectionShare = 1e-6;

    private readonly NormalEquations _normal = new(a, pool);
    private double[] _barrier = [];
    private int _variables;

    public double[] InverseDiagonal { get; } = new double[a.Columns];

    /// <summary>The Hessian's diagonal leaves out the slacks, which come last.</summary>
    public void Prepare(double[] hessianDiagonal, double[] barrier)
    {
        _barrier = barrier;
        _variables = hessianDiagonal.Length;
        pool.Sweep(barrier.Length, (start, end) =>
        {
            for (int j = start; j < end; j++)
                InverseDiagonal[j] = 1 / (barrier[j] + (j < hessianDiagonal.Length ? hessianDiagonal[j] : 0));
        });
        _normal.Factor(InverseDiagonal);
    }

    /// <summary>Moves into the multipliers, if they are wanted, whatever part of a remainder they can carry.</summary>
    public void Project(double[] remainder, double[]? multipliers) =>
        _normal.Project(remainder, multipliers, ProjectionShare);

    /// <summary>Projects a remainder, and writes the direction that it calls for.</summary>
    public void Apply(double[] remainder, double[] direction)
    {
        Project(remainder, null);
        pool.Sweep(direction.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int j = start; j < end; j++)
                direction[j] = InverseDiagonal[j] * remainder[j];
        });
    }

    /// <summary>Adds the barrier's curvature to a product with the Hessian, whose slacks are not yet set.</summary>
    public void AddBarrier(double[] direction, double[] product) =>
        pool.Sweep(product.Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (start, end) =>
        {
            for (int j = start; j < end; j++)
                product[j] = _barrier[j] * direction[j] + (j < _variables ? product[j] : 0);
        });

    /// <summary>
    /// Makes a step take out the constraints' residual. That is only rounding, so its curvature is left out.
    /// </summary>
    public double[] Restore(double[] dx, double[] residual) => _normal.Restore(dx, residual);
}
