namespace DdrocSwarm.Patrols;

/// <summary>A state of a chain under design.</summary>
/// <param name="Site">Where it sits.</param>
/// <param name="CameFrom">The one site from which it may be reached, or <see cref="Anywhere"/>.</param>
internal readonly record struct MemoryState(int Site, int CameFrom)
{
    public const int Anywhere = -1;
}

/// <summary>
/// An irreducible chain whose states and moves are still being chosen. A move may have probability 0.
/// </summary>
internal sealed class WorkingChain
{
    private readonly int[] _firstMove;

    [NonSerialized]
    private double[]? _stationary;

    /// <summary>Takes moves with weights in any scale. Moves between the same states are added together.</summary>
    public WorkingChain(MemoryState[] states, IEnumerable<Move> moves)
    {
        States = states;
        Sites = [.. states.Select(state => state.Site)];
        List<Move> merged = [];
        double[] totals = new double[states.Length];
        foreach (Move move in moves.OrderBy(move => (long)move.From * states.Length + move.To))
        {
            totals[move.From] += move.Probability;
            if (merged.Count > 0 && merged[^1].From == move.From && merged[^1].To == move.To)
                merged[^1] = move with { Probability = merged[^1].Probability + move.Probability };
            else
                merged.Add(move);
        }
        Moves = [.. merged.Select(move => move with { Probability = move.Probability / totals[move.From] })];
        Probabilities = [.. Moves.Select(move => move.Probability)];
        _firstMove = RowIndex.Starts(states.Length, Moves.Select(move => move.From));
    }

    public MemoryState[] States { get; }

    public int[] Sites { get; }

    /// <summary>The moves, in order of their states.</summary>
    public Move[] Moves { get; }

    public double[] Probabilities { get; }

    public double[] Stationary => _stationary ??= FindStationary();

    /// <summary>The indices of a state's moves.</summary>
    public Range Row(int state) => _firstMove[state].._firstMove[state + 1];

    public ArraySegment<Move> MovesFrom(int state) => new ArraySegment<Move>(Moves)[Row(state)];

    /// <summary>The share of all moves made that are this one.</summary>
    public double Flow(Move move) => Stationary[move.From] * move.Probability;

    public WorkingChain With(double[] probabilities) =>
        new(States, Moves.Select((move, k) => move with { Probability = probabilities[k] }));

    /// <summary>The chain in which each state is renumbered as given, or dropped with its moves for −1.</summary>
    public static WorkingChain Renumbered(MemoryState[] states, IEnumerable<Move> moves, int[] numbers)
    {
        MemoryState[] kept = new MemoryState[numbers.Max() + 1];
        foreach ((int state, int number) in numbers.Index().Where(entry => entry.Item >= 0))
            kept[number] = states[state];
        Move Renumber(Move move) => move with { From = numbers[move.From], To = numbers[move.To] };
        return new WorkingChain(kept, moves.Select(Renumber).Where(move => move.From >= 0 && move.To >= 0));
    }

    // Each state is given a site of its own, which spares the factorisation the blocks that only delays need.
    private double[] FindStationary()
    {
        ChainShape shape = new([.. Enumerable.Range(0, States.Length)], Moves);
        return SteadyState.Of(shape, Probabilities).States;
    }
}
