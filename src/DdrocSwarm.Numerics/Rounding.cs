namespace DdrocSwarm.Numerics;

/// <summary>Rounding to four significant digits in one direction, so that a bound shown to a user stays true.</summary>
internal static class Rounding
{
    private const int SignificantDigits = 4;

    public static double Down(double value)
    {
        if (value == 0)
            return 0;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - SignificantDigits);
        return Math.Floor(value / unit) * unit;
    }

    public static double Up(double value) => -Down(-value);
}
