using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>The survival function of the delay at some sites, on the edges of the <see cref="DelayGrid"/>.</summary>
/// <param name="Clock">The clock.</param>
/// <param name="FirstBin">The bin of the first entry of each site's row.</param>
/// <param name="AtLeast">
/// For each site, the chance of a delay at least as long as each edge. Past the row's end it is negligible.
/// </param>
/// <param name="Error">An estimate of the error of each of those chances, or null where they are exact.</param>
/// <param name="Means">The mean delay at each site.</param>
internal sealed record DelayDistribution(
    Clock Clock, int FirstBin, double[][] AtLeast, double[][]? Error, double[] Means)
{
    /// <summary>The relative error allowed for a mean that comes from an inverted transform.</summary>
    public const double MeanError = 0.002;

    /// <summary>
    /// The first or second moment, ∫ power · tᵖᵒʷᵉʳ⁻¹ · P(delay ≥ t) dt, by the trapezoid rule.
    /// In steps that is the moment of the delay plus a uniform part of a step.
    /// </summary>
    public static double Moment(IReadOnlyList<double> atLeast, int firstBin, Clock clock, int power)
    {
        double sum = 0;
        double lastEdge = 0;
        double lastChance = 1;
        for (int k = 0; k < atLeast.Count; k++)
        {
            double edge = DelayGrid.Edge(firstBin + k, clock);
            double width = power == 1 ? edge - lastEdge : edge * edge - lastEdge * lastEdge;
            sum += width * (lastChance + atLeast[k]) / 2;
            lastEdge = edge;
            lastChance = atLeast[k];
        }
        return sum;
    }

    /// <summary>The variance of the delay at the site in a given row, to a few parts in a thousand.</summary>
    public double Variance(int row)
    {
        double mean = Moment(AtLeast[row], FirstBin, Clock, power: 1);
        double meanSquare = Moment(AtLeast[row], FirstBin, Clock, power: 2);
        // In steps the trapezoid rule spreads each delay over a step, which adds up to a half-step squared.
        double spreading = Clock.HalfStep() * Clock.HalfStep();
        return Math.Max(0, meanSquare - Math.Pow(mean, 2) - spreading);
    }

    /// <summary>The chances and their errors for incidents that fall on the rows by the given weights.</summary>
    public (double[] AtLeast, double[] Error) Mix(IReadOnlyList<double> weights)
    {
        double[] atLeast = new double[AtLeast.Max(row => row.Length)];
        double[] error = new double[atLeast.Length];
        for (int row = 0; row < AtLeast.Length; row++)
        {
            Vectors.AddScaled(atLeast.AsSpan(0, AtLeast[row].Length), weights[row], AtLeast[row]);
            if (Error is not null)
                Vectors.AddScaled(error.AsSpan(0, Error[row].Length), weights[row], Error[row]);
        }
        return (atLeast, error);
    }
}
