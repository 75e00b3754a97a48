using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The exact figures of one robot on one chain.</summary>
internal static class SoloDelays
{
    /// <summary>The mean delay at each site under a map's conditions; infinite where the patrol never goes.</summary>
    public static double[] Of(Patrol patrol, SiteMap map, CancellationToken cancellation = default)
    {
        ChainShape shape = ChainShape.Of(patrol);
        ChainAlgebra algebra = new(shape, map.Clock, map.Conditions);
        double[] visited = algebra.AccurateDelays(ChainShape.Probabilities(patrol), cancellation);
        double[] delays = new double[map.Count];
        Array.Fill(delays, double.PositiveInfinity);
        for (int k = 0; k < visited.Length; k++)
            delays[shape.Sites[k]] = visited[k];
        return delays;
    }

    public static ChainFigures Figures(Patrol patrol, int sites, CancellationToken cancellation)
    {
        // The Kemeny constant counts moves between states, so each state is made a site and each move a step.
        int[] ownSites = [.. Enumerable.Range(0, patrol.States.Length)];
        Move[] steps = [.. patrol.Moves.Select(move => move with { Time = 1 })];
        ChainAlgebra algebra = new(new ChainShape(ownSites, steps), Clock.Steps);
        double[] stepsToState = algebra.AccurateDelays(ChainShape.Probabilities(patrol), cancellation);
        double[] stationary = algebra.Stationary;

        double[] siteShares = new SteadyState(stationary, MeanMoveTime: 1).SiteShares(patrol, sites);
        double kemeny = 1 + Weights.Mean(stationary, stepsToState);
        double entropy = steps.Sum(move => stationary[move.From] * move.Probability * -Math.Log2(move.Probability));
        return new ChainFigures([.. siteShares], kemeny, Math.Max(entropy, 0));
    }
}
