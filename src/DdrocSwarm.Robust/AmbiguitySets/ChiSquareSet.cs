using System.Collections.Immutable;
using DdrocSwarm.Numerics;

namespace DdrocSwarm.Robust;

/// <summary>Every distribution q with Σ (q − p0)² / p0 ≤ radius².</summary>
internal sealed class ChiSquareSet(ImmutableArray<double> nominal, double radius) : IAmbiguitySet
{
    public BallKind Kind => BallKind.ChiSquare;

    public ImmutableArray<double> Nominal => nominal;

    public double Radius => radius;

    public bool IsPoint => radius < SetDefaults.PointRadius;

    public bool CanOccur(int outcome) => nominal[outcome] > 0;

    public bool Contains(IReadOnlyList<double> distribution) =>
        SetDefaults.IsDistributionOn(this, distribution) && SetDefaults.IsWithin(Distance(distribution), radius);

    /// <summary>
    /// The weights are p0 · (cost − s) for the costs above some threshold s, scaled to sum to 1. The outcomes are taken
    /// in order of falling cost until the threshold that uses up the radius lies above the next.
    /// </summary>
    public ImmutableArray<double> WorstDistribution(IReadOnlyList<double> costs)
    {
        int[] order = SetDefaults.ByFallingCost(this, costs);
        double[] values = SetDefaults.Standardised(costs, order);
        double[] massFrom = new double[order.Length + 1];
        for (int k = order.Length - 1; k >= 0; k--)
            massFrom[k] = massFrom[k + 1] + nominal[order[k]];

        // The mass, mean and sum of squared deviations of the outcomes taken, by Welford's recurrence.
        double mass = 0;
        double mean = 0;
        double squares = 0;
        for (int taken = 1; ; taken++)
        {
            int i = order[taken - 1];
            double deviation = values[i] - mean;
            mass += nominal[i];
            mean += deviation * nominal[i] / mass;
            squares += nominal[i] * deviation * (values[i] - mean);

            // Emptying the other outcomes uses part of the radius. The rest tilts the weights of those taken.
            double spare = radius * radius * mass - massFrom[taken];
            if (spare < 0)
                continue;
            double tilt = squares > 0 ? Math.Sqrt(spare * mass / squares) : double.PositiveInfinity;
            if (taken < order.Length && !(1 + tilt * (values[order[taken]] - mean) <= 0))
                continue;

            double[] q = new double[nominal.Length];
            foreach (int j in order.AsSpan(0, taken))
                q[j] = nominal[j] / mass * (squares > 0 ? Math.Max(1 + tilt * (values[j] - mean), 0) : 1);
            return [.. q];
        }
    }

    public SmoothCase Smoothed(double[] costs, double width, SmoothingKind kind)
    {
        if (IsPoint)
            return SetDefaults.Fixed(nominal, costs);
        return new ChiSquareSmoothing(this, costs, SetDefaults.BarrierParameter(width, kind, costs.Length)).Solve();
    }

    public double[] Project(double[] guess) => SetDefaults.Shrink(this, guess, Distance);

    public ImmutableArray<double> RandomMember(ref RandomStream random) => SetDefaults.RandomMember(this, ref random);

    public IAmbiguitySet WithRadius(double radius) => new ChiSquareSet(nominal, radius);

    public IAmbiguitySet Select(
        IReadOnlyList<int> outcomes, IReadOnlyList<bool> kept, ImmutableArray<double> nominal) =>
        new ChiSquareSet(nominal, radius);

    public IAmbiguitySet Uniform(int count) => new ChiSquareSet(Weights.Uniform(count), radius);

    /// <summary>The root of the chi-square divergence from the nominal distribution.</summary>
    public double Distance(IReadOnlyList<double> distribution)
    {
        double sum = 0;
        for (int i = 0; i < nominal.Length; i++)
        {
            double difference = distribution[i] - nominal[i];
            if (nominal[i] > 0)
                sum += difference * difference / nominal[i];
        }
        return Math.Sqrt(sum);
    }
}
