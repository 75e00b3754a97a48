namespace DdrocSwarm.Robust;

/// <summary>
/// The exact worst case of a transport set, as a fractional multiple-choice knapsack. A source's weight is worth moving
/// only along the upper convex hull of cost against distance, and the steps of all hulls are bought in order of falling
/// gain for their distance until the radius is spent.
/// </summary>
internal static class TransportKnapsack
{
    /// <summary>Where each source's weight goes, and the gain in cost that a unit more of radius would buy.</summary>
    public static (List<Transfer> Transfers, double Price) Solve(TransportSet set, IReadOnlyList<double> costs)
    {
        int[] order = SetDefaults.ByFallingCost(set, costs);
        double[] values = SetDefaults.Standardised(costs, order);
        List<Step> steps = [];
        List<int> hull = [];
        foreach (int source in set.Sources)
            AddSteps(source, set.Distances[source], values, order, hull, steps);
        steps.Sort(ByFallingGain);

        int[] destinations = [.. Enumerable.Range(0, costs.Count)];
        Transfer? partial = null;
        double price = 0;
        double budget = set.Radius;
        foreach ((int source, int to, double gain) in steps)
        {
            double[] distances = set.Distances[source];
            double further = distances[to] - distances[destinations[source]];
            if (set.Nominal[source] * further > budget)
            {
                partial = new Transfer(source, to, Math.Min(budget / further, set.Nominal[source]));
                price = gain * (costs[order[0]] - costs[order[^1]]);
                break;
            }
            budget -= set.Nominal[source] * further;
            destinations[source] = to;
        }

        List<Transfer> transfers = partial is { Weight: > 0 } last ? [last] : [];
        foreach (int source in set.Sources)
        {
            double movedOn = partial?.From == source ? partial.Value.Weight : 0;
            transfers.Add(new Transfer(source, destinations[source], set.Nominal[source] - movedOn));
        }
        return (transfers, price);
    }

    // Gains fall strictly along one hull, so sorting by them keeps each source's steps in order.
    private static int ByFallingGain(Step a, Step b) =>
        a.Gain == b.Gain ? a.Source - b.Source : b.Gain.CompareTo(a.Gain);

    // The hull is built from its far end: the costliest outcome first, then ever nearer ones, and last the source.
    private static void AddSteps(
        int source, double[] distances, double[] values, int[] order, List<int> hull, List<Step> steps)
    {
        hull.Clear();
        double nearest = double.PositiveInfinity;
        foreach (int outcome in order)
        {
            if (distances[outcome] >= nearest)
                continue;
            nearest = distances[outcome];
            while (hull.Count >= 2 && Gain(outcome, hull[^1]) <= Gain(hull[^1], hull[^2]))
                hull.RemoveAt(hull.Count - 1);
            hull.Add(outcome);
            if (outcome == source)
                break;
        }
        for (int k = hull.Count - 1; k > 0 && Gain(hull[k], hull[k - 1]) > 0; k--)
            steps.Add(new Step(source, hull[k - 1], Gain(hull[k], hull[k - 1])));

        double Gain(int near, int far) => (values[far] - values[near]) / (distances[far] - distances[near]);
    }

    private readonly record struct Step(int Source, int To, double Gain);
}
