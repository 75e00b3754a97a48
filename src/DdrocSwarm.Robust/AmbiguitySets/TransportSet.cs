using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>
/// Every distribution that the nominal one can be turned into by moving its weight at most the radius on average. The
/// worst case has a single unknown, the price of distance, so pairs of outcomes are only ever looked up.
/// </summary>
internal sealed class TransportSet : IAmbiguitySet
{
    private readonly IReadOnlyList<bool> _allowed;
    private readonly double _longest;

    /// <summary>Weight may move only to the allowed outcomes, which include all that have any.</summary>
    public TransportSet(
        ImmutableArray<double> nominal, double radius, double[][] distances, IReadOnlyList<bool> allowed)
    {
        Nominal = nominal;
        Radius = radius;
        Distances = distances;
        _allowed = allowed;
        _longest = distances.Max(row => Vectors.MaxAbs(row));
        Sources = [.. Enumerable.Range(0, nominal.Length).Where(i => nominal[i] > 0)];
    }

    public BallKind Kind => BallKind.Transport;

    public ImmutableArray<double> Nominal { get; }

    public double Radius { get; }

    /// <summary>From each outcome to each: 0 to itself, and otherwise positive and finite.</summary>
    public double[][] Distances { get; }

    /// <summary>The outcomes that have weight to move.</summary>
    public int[] Sources { get; }

    public bool IsPoint => Radius <= SetDefaults.PointRadius * _longest || _longest == 0;

    /// <summary>The radius, cut down to a size that gives the same set and keeps a solver well scaled.</summary>
    public double ClippedRadius => Math.Min(Radius, 2 * _longest);

    public bool CanOccur(int outcome) => Nominal[outcome] > 0 || (Radius > 0 && _allowed[outcome]);

    public bool Contains(IReadOnlyList<double> distribution) =>
        SetDefaults.IsDistributionOn(this, distribution)
        && SetDefaults.IsWithin(Distance(distribution), Radius, _longest);

    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs)
    {
        double[] q = new double[Nominal.Length];
        foreach (Transfer transfer in WorstTransfers(costs))
            q[transfer.To] += transfer.Weight;
        return [.. q];
    }

    /// <summary>Where the worst distribution puts each outcome's weight, including the weight that stays.</summary>
    public List<Transfer> WorstTransfers(IReadOnlyList<double> costs) => TransportKnapsack.Solve(this, costs).Transfers;

    public SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind)
    {
        if (IsPoint)
            return SetDefaults.Fixed(Nominal, costs);
        return new TransportSmoothing(this, costs, width, kind).Solve();
    }

    public double[] Project(double[] guess) => SetDefaults.Shrink(this, guess, Distance);

    public ImmutableArray<double> RandomMember(ref RandomStream random) => SetDefaults.RandomMember(this, ref random);

    public IAmbiguitySet WithRadius(double radius) => new TransportSet(Nominal, radius, Distances, _allowed);

    public IAmbiguitySet Select(IReadOnlyList<int> outcomes, IReadOnlyList<bool> kept, ImmutableArray<double> nominal)
    {
        double[][] distances = outcomes.SequenceEqual(Enumerable.Range(0, Nominal.Length))
            ? Distances
            : [.. outcomes.Select(from => Vectors.Of(outcomes.Count, k => Distances[from][outcomes[k]]))];
        bool[] allowed = [.. outcomes.Select((outcome, k) => kept[k] && _allowed[outcome])];
        return new TransportSet(nominal, Radius, distances, allowed);
    }

    /// <summary>The new outcomes have no distances, so any distribution on them is taken to be within reach.</summary>
    public IAmbiguitySet Uniform(int count) => VariationSet.Everything(count);

    private double Distance(IReadOnlyList<double> distribution) =>
        EarthMover.Distance(Nominal, distribution, Distances);
}
