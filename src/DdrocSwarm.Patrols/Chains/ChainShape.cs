using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The states and possible moves of a chain without their probabilities, and the sparse pattern that all its
/// algebra shares.
/// </summary>
internal sealed class ChainShape
{
    // Rough nanoseconds for each multiplication of the factorisation, each move and each state.
    private const double TimePerMultiplication = 2;
    private const double TimePerMove = 10;
    private const double TimePerState = 60;

    private readonly Lazy<int[][]> _blocks;

    /// <summary>The moves must be ordered by the state they leave. Their probabilities are ignored.</summary>
    public ChainShape(IReadOnlyList<int> states, IReadOnlyList<Move> moves)
    {
        Count = states.Count;
        SiteOf = states;
        From = [.. moves.Select(move => move.From)];
        To = [.. moves.Select(move => move.To)];
        Time = [.. moves.Select(move => move.Time)];

        ILookup<int, int> statesBySite = Enumerable.Range(0, Count).ToLookup(state => states[state]);
        Sites = [.. statesBySite.Select(group => group.Key).Order()];
        StatesAt = [.. Sites.Select(site => statesBySite[site].ToArray())];

        // Each site has a dense system on its own states, for which the inverse is needed between all of them.
        Limits.RequireWork(StatesAt.Sum(group => Math.Pow(group.Length, 3) / 3));
        IEnumerable<(int, int)> withinSites = StatesAt.Where(group => group.Length > 1).SelectMany(Pairs);
        Pattern = new SparsePattern(Count, From.Zip(To).Concat(withinSites), Limits.RequireWork);
        Limits.RequireMemory(sizeof(double) * (double)Pattern.Slots, "solving for a patrol's delays");
        Slot = [.. From.Zip(To, Pattern.Slot)];
        _blocks = new(() => [.. StatesAt.Select(SlotsBetween)]);
    }

    /// <summary>The number of states.</summary>
    public int Count { get; }

    /// <summary>The site of each state.</summary>
    public IReadOnlyList<int> SiteOf { get; }

    /// <summary>The state that each move leaves.</summary>
    public int[] From { get; }

    /// <summary>The state that each move reaches.</summary>
    public int[] To { get; }

    /// <summary>The time that each move takes.</summary>
    public double[] Time { get; }

    /// <summary>The sites that have states, rising. Results for sites come in this order.</summary>
    public int[] Sites { get; }

    /// <summary>The states at each of those sites.</summary>
    public int[][] StatesAt { get; }

    public SparsePattern Pattern { get; }

    /// <summary>Each move's slot in the pattern.</summary>
    public int[] Slot { get; }

    /// <summary>For each site, the slots between its states, row by row.</summary>
    public int[][] Blocks => _blocks.Value;

    /// <summary>About how many nanoseconds one real factorisation and selected inversion take.</summary>
    public double Cost => TimePerMultiplication * Pattern.Work + TimePerMove * From.Length + TimePerState * Count;

    public static ChainShape Of(Patrol patrol) => new(patrol.States, patrol.Moves);

    public static double[] Probabilities(Patrol patrol) => [.. patrol.Moves.Select(move => move.Probability)];

    private int[] SlotsBetween(int[] states) => [.. Pairs(states).Select(pair => Pattern.Slot(pair.Row, pair.Column))];

    private static IEnumerable<(int Row, int Column)> Pairs(int[] states)
    {
        foreach (int row in states)
        {
            foreach (int column in states)
                yield return (row, column);
        }
    }
}
