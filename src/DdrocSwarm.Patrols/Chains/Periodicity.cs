using MathNet.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>Tells the chains on which robots never forget how they started relative to each other.</summary>
internal static class Periodicity
{
    /// <summary>A solver leaves traces of the moves that it has ruled out.</summary>
    private const double Trace = 1e-4;

    /// <summary>Whether, but for traces, the chain is a fixed loop, or in steps has a period.</summary>
    public static bool KeepsSpacing(Patrol patrol, Clock clock) =>
        patrol.Moves.Count(move => move.Probability >= Trace) == patrol.States.Length || (clock == Clock.Steps && Period(patrol) > 1);

    private static long Period(Patrol patrol)
    {
        int[] level = new int[patrol.States.Length];
        long period = 0;
        level[0] = 1;
        for (Queue<int> open = new([0]); open.TryDequeue(out int state);)
        {
            foreach (Move move in patrol.MovesFrom(state))
            {
                if (move.Probability < Trace)
                    continue;
                if (level[move.To] == 0)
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
