using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>How much a team uses each link of its map.</summary>
internal static class LinkUse
{
    /// <summary>The team's passes along each link in a unit of time, in the steady state.</summary>
    public static double[] Of(Plan plan)
    {
        double[] passes = new double[plan.Map.Links.Length];
        foreach (Patrol patrol in plan.Patrols)
        {
            double[] shares = SteadyStateOf(plan, patrol).MoveShares(patrol);
            foreach ((int index, Move move) in patrol.Moves.Index())
            {
                int link = plan.Map.IndexOf(patrol.States[move.From], patrol.States[move.To]);
                if (link >= 0)
                    passes[link] += patrol.Robots * shares[index] / move.Time;
            }
        }
        return passes;
    }

    // A lone chain with one state a site carries its stationary distribution, which saves a factorisation.
    private static SteadyState SteadyStateOf(Plan plan, Patrol patrol)
    {
        int sites = plan.Map.Count;
        bool hasOneStateEach = plan.Patrols.Length == 1 && patrol.States.Length == sites && plan.Memory == 1;
        if (!hasOneStateEach || plan.Figures?.Stationary.Length != sites)
            return SteadyState.Of(patrol);
        double[] stationary = [.. patrol.States.Select(site => plan.Figures.Stationary[site])];
        double meanMoveTime = patrol.Moves.Sum(move => stationary[move.From] * move.Probability * move.Time);
        return new SteadyState(stationary, meanMoveTime);
    }
}
