namespace DdrocSwarm.Patrols;

/// <summary>Cuts a chain down to a class of states that a robot never leaves.</summary>
internal static class ClosedClass
{
    /// <summary>The states of each closed class, in rising order. Every listed move counts as open.</summary>
    public static IEnumerable<int[]> All(int states, Move[] moves)
    {
        int[] component = Components.Label(states, moves.Select(move => (move.From, move.To)));
        IEnumerable<Move> leaving = moves.Where(move => component[move.From] != component[move.To]);
        HashSet<int> transient = [.. leaving.Select(move => component[move.From])];
        return Enumerable.Range(0, states)
            .GroupBy(state => component[state])
            .Where(members => !transient.Contains(members.Key))
            .Select(members => members.ToArray());
    }

    /// <summary>The first closed class that visits as many sites as given, as a patrol; null if none does.</summary>
    public static Patrol? Visiting(int sites, int[] states, IEnumerable<Move> moves)
    {
        Move[] open = [.. moves.Where(move => move.Probability > 0)];
        int[]? kept = All(states.Length, open)
            .FirstOrDefault(members => members.DistinctBy(state => states[state]).Count() == sites);
        if (kept is null)
            return null;
        IEnumerable<Move> inside = open.Select(move => Renumbered(move, kept)).Where(move => move.From >= 0);
        return Patrol.FromMoves(kept.Select(state => states[state]), inside);
    }

    private static Move Renumbered(Move move, int[] kept) =>
        move with { From = Array.BinarySearch(kept, move.From), To = Array.BinarySearch(kept, move.To) };
}
