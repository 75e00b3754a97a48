namespace DdrocSwarm.Numerics;

/// <summary>Limited-memory BFGS with a backtracking line search, for smooth functions that need not be convex.</summary>
internal static class Lbfgs
{
    private const int Memory = 12;

    /// <summary>Writes the gradient at x and returns the value there, or NaN outside the domain.</summary>
    public delegate double Objective(double[] x, double[] gradient);

    /// <summary>
    /// Descends from x until ten steps together gain less than <paramref name="tolerance"/> of the value, or the evaluations run out.
    /// No step moves a coordinate by more than <paramref name="reach"/>.
    /// </summary>
    public static double[] Minimise(Objective objective, double[] x, int evaluations, double tolerance, double reach)
    {
        double[] gradient = new double[x.Length];
        List<double> values = [objective(x, gradient)];
        List<(double[] Step, double[] Change, double Product)> history = [];
        while (evaluations > 0 && Vectors.MaxAbs(gradient) > 0)
        {
            double[] direction = Direction(gradient, history), nextGradient = new double[x.Length], next = x;
            double longest = reach / Vectors.MaxAbs(direction), length = history.Count == 0 ? longest / 4 : Math.Min(1, longest);
            double slope = -Vectors.Dot(gradient, direction), value = double.NaN;
            bool accepted = false;
            for (int trial = 0; trial < 16 && slope < 0 && !accepted; trial++, evaluations--, length /= 3)
            {
                next = Vectors.Plus(x, -length, direction);
                value = objective(next, nextGradient);
                accepted = value <= values[^1] + 1e-4 * length * slope;
            }
            if (!accepted)
            {
                if (history.Count == 0)
                    break;
                history.Clear();
                continue;
            }

            double[] step = Vectors.Plus(next, -1, x), change = Vectors.Plus(nextGradient, -1, gradient);
            double product = Vectors.Dot(step, change);
            if (product > 0)
                history.Add((step, change, product));
            if (history.Count > Memory)
                history.RemoveAt(0);
            (x, gradient) = (next, nextGradient);
            values.Add(value);
            if (values.Count > 10 && values[^11] - value <= tolerance * Math.Abs(value))
                break;
        }
        return x;
    }

    private static double[] Direction(double[] gradient, List<(double[] Step, double[] Change, double Product)> history)
    {
        double[] direction = [.. gradient], shares = new double[history.Count];
        for (int k = history.Count - 1; k >= 0; k--)
            Vectors.AddScaled(direction, -(shares[k] = Vectors.Dot(history[k].Step, direction) / history[k].Product), history[k].Change);
        if (history.Count > 0)
            direction = Vectors.Plus(new double[direction.Length], history[^1].Product / Vectors.Dot(history[^1].Change, history[^1].Change), direction);
        for (int k = 0; k < history.Count; k++)
            Vectors.AddScaled(direction, shares[k] - Vectors.Dot(history[k].Change, direction) / history[k].Product, history[k].Step);
        return direction;
    }
}
