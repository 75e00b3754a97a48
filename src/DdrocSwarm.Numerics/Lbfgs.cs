namespace DdrocSwarm.Numerics;

/// <summary>Limited-memory BFGS with a backtracking line search, for smooth functions, convex or not.</summary>
internal static class Lbfgs
{
    // The curvature pairs kept. More cost time on every step, and old ones mislead where the function is not convex.
    private const int Memory = 12;

    // Armijo's rule with its customary constant: a step must gain this share of what the slope promises.
    private const double SufficientDecrease = 1e-4;

    // Together these shorten a step by seven orders of magnitude before its direction is given up.
    private const int MaxBacktracks = 16;
    private const double BacktrackDivisor = 3;

    // Without curvature a step has no natural length, so it starts well inside the longest allowed.
    private const double FirstStepDivisor = 4;

    // Single steps often gain little just before a good one, so progress is judged over this many.
    private const int ProgressWindow = 10;

    /// <summary>Writes the gradient at x and returns the value there, or NaN outside the domain.</summary>
    public delegate double Objective(double[] x, double[] gradient);

    /// <summary>
    /// Descends from x until ten steps together gain less than <paramref name="tolerance"/> of the value, or the
    /// evaluations run out. No step moves a coordinate by more than <paramref name="reach"/>.
    /// </summary>
    public static double[] Minimise(Objective objective, double[] x, int evaluations, double tolerance, double reach)
    {
        double[] gradient = new double[x.Length];
        List<double> values = [objective(x, gradient)];
        List<CurvaturePair> history = [];
        while (evaluations > 0 && Vectors.MaxAbs(gradient) > 0)
        {
            double[] ascent = InverseHessianTimes(gradient, history);
            double longest = reach / Vectors.MaxAbs(ascent);
            double length = history.Count == 0 ? longest / FirstStepDivisor : Math.Min(1, longest);
            if (Backtrack(ascent, length) is not (double[] next, double value, double[] nextGradient))
            {
                if (history.Count == 0)
                    break;
                history.Clear();
                continue;
            }

            Remember(history, Vectors.Plus(next, -1, x), Vectors.Plus(nextGradient, -1, gradient));
            x = next;
            gradient = nextGradient;
            values.Add(value);
            if (values.Count > ProgressWindow && values[^(ProgressWindow + 1)] - value <= tolerance * Math.Abs(value))
                break;
        }
        return x;

        (double[] X, double Value, double[] Gradient)? Backtrack(double[] ascent, double length)
        {
            double slope = -Vectors.Dot(gradient, ascent);
            double[] trialGradient = new double[x.Length];
            for (int attempt = 0; attempt < MaxBacktracks && slope < 0; attempt++)
            {
                double[] trial = Vectors.Plus(x, -length, ascent);
                double trialValue = objective(trial, trialGradient);
                evaluations--;
                if (trialValue <= values[^1] + SufficientDecrease * length * slope)
                    return (trial, trialValue, trialGradient);
                length /= BacktrackDivisor;
            }
            return null;
        }
    }

    private static void Remember(List<CurvaturePair> history, double[] step, double[] gradientChange)
    {
        double curvature = Vectors.Dot(step, gradientChange);
        if (curvature > 0)
            history.Add(new CurvaturePair(step, gradientChange, curvature));
        if (history.Count > Memory)
            history.RemoveAt(0);
    }

    // Nocedal's two-loop recursion.
    private static double[] InverseHessianTimes(double[] gradient, List<CurvaturePair> history)
    {
        double[] result = [.. gradient];
        double[] alphas = new double[history.Count];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            alphas[k] = Vectors.Dot(history[k].Step, result) / history[k].Curvature;
            Vectors.AddScaled(result, -alphas[k], history[k].GradientChange);
        }
        if (history is [.., CurvaturePair latest])
        {
            double scale = latest.Curvature / Vectors.Dot(latest.GradientChange, latest.GradientChange);
            result = Vectors.Plus(new double[result.Length], scale, result);
        }
        for (int k = 0; k < history.Count; k++)
        {
            double beta = Vectors.Dot(history[k].GradientChange, result) / history[k].Curvature;
            Vectors.AddScaled(result, alphas[k] - beta, history[k].Step);
        }
        return result;
    }

    private readonly record struct CurvaturePair(double[] Step, double[] GradientChange, double Curvature);
}
