namespace DdrocSwarm.Patrols;

/// <summary>The least cost per unit of time of any cycle, by Lawler's bisection.</summary>
internal static class MinimumCycleRatio
{
    // Enough to run through the digits of a double.
    private const int Bisections = 60;

    // A generous allowance for rounding in a cost, or in a sum along a path, relative to the sum of all the costs.
    private const double Rounding = 1e-14;

    /// <summary>A value just under the least ratio, or −∞ if a cost is not finite. Times must be positive.</summary>
    public static double LowerBound(int sites, Link[] moves, double[] costs)
    {
        double allowance = Rounding * costs.Sum(Math.Abs);
        if (!double.IsFinite(allowance))
            return double.NegativeInfinity;
        double[] safeCosts = [.. costs.Select(cost => cost - allowance)];

        // A cycle's ratio is a mean of the ratios of its moves.
        double[] ratios = [.. moves.Select((move, e) => safeCosts[e] / move.Time)];
        double low = ratios.Min();
        double high = ratios.Max();
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            if (HasCycleBelow(middle, sites, moves, safeCosts))
                high = middle;
            else
                low = middle;
        }
        return low;
    }

    // Bellman and Ford: the distances settle within one round for each site unless some cycle is negative.
    private static bool HasCycleBelow(double ratio, int sites, Link[] moves, double[] costs)
    {
        double[] distances = new double[sites];
        for (int round = 0; round <= sites; round++)
        {
            bool changed = false;
            for (int e = 0; e < moves.Length; e++)
            {
                (int from, int to, double time) = moves[e];
                double distance = distances[from] + (costs[e] - ratio * time);
                if (distance < distances[to])
                {
                    distances[to] = distance;
                    changed = true;
                }
            }
            if (!changed)
                return false;
        }
        return true;
    }
}
