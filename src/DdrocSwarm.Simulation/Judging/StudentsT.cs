using MathNet.Numerics.Distributions;

namespace DdrocSwarm.Simulation;

/// <summary>The points of Student's t distribution that intervals and tests need.</summary>
internal static class StudentsT
{
    /// <summary>From this many degrees of freedom on, Fisher's series is good to six digits.</summary>
    private const int SeriesFrom = 30;

    private const int Bisections = 40;

    private static readonly double[] Known = new double[SeriesFrom];

    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    public static double HalfWidth(int freedom)
    {
        if (freedom >= SeriesFrom)
            return 1.959963985 + (2.372271230 + (2.822498616 + 2.555849680 / freedom) / freedom) / freedom;
        if (Known[freedom] == 0)
            Known[freedom] = Math.Round(StudentT.InvCDF(0, 1, freedom, 0.975), 6);
        return Known[freedom];
    }

    /// <summary>The chance of a value above t.</summary>
    public static double Tail(int freedom, double t) => StudentT.CDF(0, 1, freedom, -t);

    /// <summary>The t with a given tail. The library's inverse gives up on the far tails of small samples.</summary>
    public static double Critical(int freedom, double tail)
    {
        double low = 0;
        double high = 1;
        while (Tail(freedom, high) > tail)
            high *= 2;
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            if (Tail(freedom, middle) > tail)
                low = middle;
            else
                high = middle;
        }
        return high;
    }
}
