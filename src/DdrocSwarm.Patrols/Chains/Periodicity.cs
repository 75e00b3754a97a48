using MathNet.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Tells the chains on which robots never forget how they started relative to each other.</summary>
internal static class Periodicity
{
    /// <summary>A solver leaves probabilities below this on the moves that it has ruled out.</summary>
    private const double LeastProbability = 1e-4;

    /// <summary>Whether, but for such moves, the chain is a fixed loop, or in steps has a period.</summary>
    public static bool KeepsSpacing(Patrol patrol, Clock clock)
    {
        bool isLoop = patrol.Moves.Count(move => move.Probability >= LeastProbability) == patrol.States.Length;
        return isLoop || (clock == Clock.Steps && Period(patrol) > 1);
    }

    // The greatest common divisor of the amounts by which moves miss the next level of a breadth-first search.
    private static long Period(Patrol patrol)
    {
        const int Unseen = 0;
        int[] level = new int[patrol.States.Length];
        level[0] = 1;
        Queue<int> open = new([0]);
        long period = 0;
        while (open.TryDequeue(out int state))
        {
            foreach (Move move in patrol.MovesFrom(state))
            {
                if (move.Probability < LeastProbability)
                    continue;
                if (level[move.To] == Unseen)
                {
                    level[move.To] = level[state] + 1;
                    open.Enqueue(move.To);
                }
                period = Euclid.GreatestCommonDivisor(period, level[state] + 1 - level[move.To]);
            }
        }
        return period;
    }
}
