using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>The exact figures of one robot on one chain.</summary>
internal static class SoloDelays
{
    /// <summary>The mean delay at each site of a map of the given size; infinite where the patrol never goes.</summary>
    public static double[] Of(Patrol patrol, int sites, Clock clock, CancellationToken cancellation = default)
    {
        ChainShape shape = ChainShape.Of(patrol);
        double[] own = new ChainAlgebra(shape, clock).AccurateDelays(ChainShape.Probabilities(patrol), cancellation), delays = new double[sites];
        Array.Fill(delays, double.PositiveInfinity);
        for (int k = 0; k < own.Length; k++)
            delays[shape.Sites[k]] = own[k];
        return delays;
    }

    public static ChainFigures Figures(Patrol patrol, int sites, CancellationToken cancellation)
    {
        ChainShape states = new([.. Enumerable.Range(0, patrol.States.Length)], [.. patrol.Moves.Select(move => move with { Time = 1 })]);
        ChainAlgebra algebra = new(states, Clock.Steps);
        double[] steps = algebra.AccurateDelays(ChainShape.Probabilities(patrol), cancellation), stationary = algebra.Stationary;
        double entropy = patrol.Moves.Sum(move => stationary[move.From] * move.Probability * -Math.Log2(move.Probability));
        return new ChainFigures([.. new SteadyState(stationary, 1).SiteShares(patrol, sites)], 1 + Weights.Mean(stationary, steps), Math.Max(entropy, 0));
    }
}
