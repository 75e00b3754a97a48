using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>The states and possible moves of a chain without their probabilities, and the sparse pattern that all its algebra shares.</summary>
internal sealed class ChainShape
{
    private readonly Lazy<int[][]> _blocks;

    /// <summary>The moves must be ordered by the state they leave. Their probabilities are ignored.</summary>
    public ChainShape(IReadOnlyList<int> states, IReadOnlyList<Move> moves)
    {
        Count = states.Count;
        (From, To, Time) = (new int[moves.Count], new int[moves.Count], new double[moves.Count]);
        (int, int)[] ends = new (int, int)[moves.Count];
        for (int move = 0; move < moves.Count; move++)
        {
            (From[move], To[move], _, Time[move]) = moves[move];
            ends[move] = (From[move], To[move]);
        }
        IGrouping<int, int>[] groups = [.. Enumerable.Range(0, Count).GroupBy(state => states[state]).OrderBy(group => group.Key)];
        Sites = [.. groups.Select(group => group.Key)];
        StatesAt = [.. groups.Select(group => group.ToArray())];
        Limits.RequireWork(StatesAt.Sum(group => Math.Pow(group.Length, 3) / 3));
        Pattern = new SparsePattern(Count, ends.Concat(StatesAt.Where(group => group.Length > 1).SelectMany(Pairs)), Limits.RequireWork);
        Slot = new int[moves.Count];
        for (int move = 0; move < moves.Count; move++)
            Slot[move] = Pattern.Slot(From[move], To[move]);
        _blocks = new(() => [.. StatesAt.Select(group => Pairs(group).Select(pair => Pattern.Slot(pair.Row, pair.Column)).ToArray())]);
    }

    public int Count { get; }

    public int[] From { get; }

    public int[] To { get; }

    public double[] Time { get; }

    /// <summary>The sites that have states, rising. Results for sites come in this order.</summary>
    public int[] Sites { get; }

    public int[][] StatesAt { get; }

    public SparsePattern Pattern { get; }

    /// <summary>Each move's slot in the pattern.</summary>
    public int[] Slot { get; }

    /// <summary>For each site, the slots between its states, row by row.</summary>
    public int[][] Blocks => _blocks.Value;

    /// <summary>About how many nanoseconds one real factorisation and selected inversion take.</summary>
    public double Cost => 2 * Pattern.Work + 10.0 * From.Length + 60.0 * Count;

    public static ChainShape Of(Patrol patrol) => new(patrol.States, patrol.Moves);

    public static double[] Probabilities(Patrol patrol) => Vectors.Of(patrol.Moves.Length, move => patrol.Moves[move].Probability);

    private static IEnumerable<(int Row, int Column)> Pairs(int[] group)
    {
        foreach (int row in group)
        {
            foreach (int column in group)
                yield return (row, column);
        }
    }
}
