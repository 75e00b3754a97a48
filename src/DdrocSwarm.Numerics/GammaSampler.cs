namespace DdrocSwarm.Numerics;

/// <summary>
/// Gamma draws by Marsaglia and Tsang's method. They use only arithmetic and square roots, which every platform rounds
/// alike, so a seed gives the same draws everywhere.
/// </summary>
internal static class GammaSampler
{
    /// <summary>The constant of the method's quick test, which spares most draws their logarithms.</summary>
    private const double Squeeze = 0.0331;

    /// <summary>A draw with mean 1 and variance 1 / <paramref name="shape"/>.</summary>
    public static double Next(double shape, ref RandomStream random)
    {
        if (shape >= 1)
            return WithUnitScale(shape, ref random) / shape;
        // A draw of a shape one higher, times U^(1/shape), has the shape asked for.
        double boosted = WithUnitScale(shape + 1, ref random);
        return boosted * ExpOfNegative(random.NextExponential() / shape) / shape;
    }

    private static double WithUnitScale(double shape, ref RandomStream random)
    {
        double d = shape - 1.0 / 3;
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double normal = NextNormal(ref random);
            double root = 1 + c * normal;
            if (root <= 0)
                continue;
            double cube = root * root * root;
            double square = normal * normal;
            double uniform = 1 - random.NextDouble();
            if (uniform < 1 - Squeeze * square * square)
                return d * cube;
            if (RandomStream.Log(uniform) < square / 2 + d * (1 - cube + RandomStream.Log(cube)))
                return d * cube;
        }
    }

    // Marsaglia's polar method.
    private static double NextNormal(ref RandomStream random)
    {
        while (true)
        {
            double x = 2 * random.NextDouble() - 1;
            double y = 2 * random.NextDouble() - 1;
            double squaredRadius = x * x + y * y;
            if (squaredRadius is > 0 and < 1)
                return x * Math.Sqrt(-2 * RandomStream.Log(squaredRadius) / squaredRadius);
        }
    }

    /// <summary>exp(−x) for x of 0 or more: a power of two, times the series of what is left.</summary>
    private static double ExpOfNegative(double x)
    {
        const double Ln2 = 0.6931471805599453;
        const int Terms = 16;
        int halvings = (int)(x / Ln2);
        double rest = x - halvings * Ln2;
        double sum = 1;
        for (int term = Terms; term > 0; term--)
            sum = 1 - rest * sum / term;
        return Math.ScaleB(sum, -halvings);
    }
}
