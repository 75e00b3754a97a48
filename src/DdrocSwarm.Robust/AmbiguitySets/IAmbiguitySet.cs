using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// A convex set of distributions around a nominal one, from which an adversary picks. Everything else reaches it
/// through a <see cref="Ball"/>. A certificate needs only that <see cref="Project"/> returns a true member.
/// </summary>
internal interface IAmbiguitySet
{
    BallKind Kind { get; }

    /// <summary>The distribution at the centre. It sums to 1.</summary>
    ImmutableArray<double> Nominal { get; }

    /// <summary>The size, in the set's own measure. At 0 the set holds only the nominal distribution.</summary>
    double Radius { get; }

    /// <summary>Whether the set is so small that the adversary has no choice worth solving for.</summary>
    bool IsPoint { get; }

    /// <summary>Whether some member gives the outcome a positive weight.</summary>
    bool CanOccur(int outcome);

    /// <summary>Whether the distribution is a member, to within rounding.</summary>
    bool Contains(IReadOnlyList<double> distribution);

    /// <summary>The member under which the mean cost is highest.</summary>
    ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs);

    /// <summary>A smooth convex approximation of the worst case, which reaches it as the width goes to 0.</summary>
    SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind);

    /// <summary>A member near a guess, which need not be a distribution.</summary>
    double[] Project(double[] guess);

    ImmutableArray<double> RandomMember(ref RandomStream random);

    IAmbiguitySet WithRadius(double radius);

    /// <summary>
    /// The same kind and radius over the listed outcomes, which may repeat, with a new centre. Only the kept can occur.
    /// </summary>
    IAmbiguitySet Select(IReadOnlyList<int> outcomes, IReadOnlyList<bool> kept, ImmutableArray<double> nominal);

    /// <summary>As like a set as can be, around the uniform distribution on a number of outcomes.</summary>
    IAmbiguitySet Uniform(int count);
}
