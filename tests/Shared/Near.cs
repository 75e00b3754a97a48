namespace DdrocSwarm.Testing;

internal static class Near
{
    /// <summary>Allows for rounding where 0 is expected.</summary>
    private const double AbsoluteTolerance = 1e-14;

    /// <summary>Asserts that a value is within a relative tolerance of what was expected.</summary>
    public static void Equal(double expected, double actual, double tolerance)
    {
        bool near = Math.Abs(actual - expected) <= tolerance * Math.Abs(expected) + AbsoluteTolerance;
        Assert.True(near, $"Expected {expected:R} to within {tolerance}, but got {actual:R}.");
    }

    /// <summary>Asserts that each value is within a tolerance, relative to the largest expected.</summary>
    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] wanted = [.. expected];
        double[] got = [.. actual];
        Assert.Equal(wanted.Length, got.Length);
        double size = wanted.Max(Math.Abs);
        for (int k = 0; k < wanted.Length; k++)
        {
            bool near = Math.Abs(got[k] - wanted[k]) <= tolerance * size + AbsoluteTolerance;
            Assert.True(
                near, $"Entry {k}: expected {wanted[k]:R} to within {tolerance} of {size}, but got {got[k]:R}.");
        }
    }
}
