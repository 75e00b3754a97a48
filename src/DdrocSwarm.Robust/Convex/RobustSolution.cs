using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Robust;

/// <summary>The outcome of a robust solve.</summary>
public sealed class RobustSolution
{
    internal RobustSolution(
        Vector<double> decision,
        ImmutableArray<double> worstDistribution,
        ImmutableArray<double> saddle,
        Bounds bounds,
        bool certified)
    {
        Decision = decision;
        WorstDistribution = worstDistribution;
        Saddle = saddle;
        Bounds = bounds;
        Certified = certified;
    }

    /// <summary>The best decision found.</summary>
    public Vector<double> Decision { get; }

    /// <summary>The member of the ball under which that decision costs most.</summary>
    public ImmutableArray<double> WorstDistribution { get; }

    /// <summary>The member under which no decision costs less than the lower bound.</summary>
    public ImmutableArray<double> Saddle { get; }

    /// <summary>The decision's worst case, and a value that no decision beats.</summary>
    public Bounds Bounds { get; }

    /// <summary>Whether the bounds are within the gap asked for.</summary>
    public bool Certified { get; }

    /// <summary>
    /// What each of <see cref="RobustOptions.Constraints"/> costs: how fast the worst case falls as its bound rises.
    /// </summary>
    public ImmutableArray<double> Multipliers { get; internal init; } = [];
}
