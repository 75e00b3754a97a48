namespace DdrocSwarm.Testing;

internal static class Near
{
    /// <summary>Asserts that a value is within a relative tolerance of what was expected.</summary>
    public static void Equal(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected) + 1e-14, $"Expected {expected:R} to within {tolerance}, but got {actual:R}.");

    /// <summary>Asserts that each value is within a tolerance, relative to the largest expected.</summary>
    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] wanted = [.. expected], got = [.. actual];
        Assert.Equal(wanted.Length, got.Length);
        double size = wanted.Max(Math.Abs);
        for (int k = 0; k < wanted.Length; k++)
            Assert.True(Math.Abs(got[k] - wanted[k]) <= tolerance * size + 1e-14,
                $"Entry {k}: expected {wanted[k]:R} to within {tolerance} of {size}, but got {got[k]:R}.");
    }
}
