namespace DdrocSwarm.Patrols;

/// <summary>Where a robot that has long followed a patrol is.</summary>
/// <param name="States">The share of its moves that end in each state.</param>
/// <param name="MeanMoveTime">The mean time of a move.</param>
internal sealed record SteadyState(double[] States, double MeanMoveTime)
{
    public static SteadyState Of(Patrol patrol) => Of(ChainShape.Of(patrol), ChainShape.Probabilities(patrol));

    public static SteadyState Of(ChainShape shape, double[] probabilities)
    {
        ChainAlgebra algebra = new(shape, Clock.Seconds);
        algebra.SolveSteadyState(probabilities);
        return new SteadyState(algebra.Stationary, algebra.MeanMoveTime);
    }

    /// <summary>The chance that at a random instant it is making each of the patrol's moves.</summary>
    public double[] MoveShares(Patrol patrol) =>
        [.. patrol.Moves.Select(move => States[move.From] * move.Probability * move.Time / MeanMoveTime)];

    /// <summary>The share of its moves that end at each site of a map of the given size.</summary>
    public double[] SiteShares(Patrol patrol, int sites)
    {
        double[] shares = new double[sites];
        for (int state = 0; state < States.Length; state++)
            shares[patrol.States[state]] += States[state];
        return shares;
    }
}
