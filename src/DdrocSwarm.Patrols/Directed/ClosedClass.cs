namespace DdrocSwarm.Patrols;

/// <summary>Cuts a chain down to a class of states that a robot never leaves.</summary>
internal static class ClosedClass
{
    /// <summary>The first closed class whose set of sites is acceptable, as a patrol; null if there is none.</summary>
    public static Patrol? Find(IReadOnlyList<int> states, Move[] moves, Predicate<HashSet<int>> isAcceptable)
    {
        Move[] open = [.. moves.Where(move => move.Probability > 0)];
        int[] component = Components.Label(states.Count, open.Select(move => (move.From, move.To)));
        IEnumerable<Move> leaving = open.Where(move => component[move.From] != component[move.To]);
        HashSet<int> transient = [.. leaving.Select(move => component[move.From])];
        foreach (IGrouping<int, int> members in Enumerable.Range(0, states.Count).GroupBy(state => component[state]))
        {
            int[] kept = [.. members];
            int[] sites = [.. kept.Select(state => states[state])];
            if (transient.Contains(members.Key) || !isAcceptable([.. sites]))
                continue;
            IEnumerable<Move> inside = open.Where(move => component[move.From] == members.Key);
            return Patrol.FromMoves(sites, inside.Select(move => Renumbered(move, kept)));
        }
        return null;
    }

    private static Move Renumbered(Move move, int[] kept) =>
        move with { From = Array.BinarySearch(kept, move.From), To = Array.BinarySearch(kept, move.To) };
}
