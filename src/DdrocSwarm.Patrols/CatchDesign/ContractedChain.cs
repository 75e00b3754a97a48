namespace DdrocSwarm.Patrols;

/// <summary>Where a move leads if the robot goes on for as long as it has no choice.</summary>
/// <param name="Branch">The index among the branching states of the one it comes to.</param>
/// <param name="Time">How long that takes.</param>
/// <param name="Visits">The visits on the way, the end included, timed from the start.</param>
internal sealed record Route(int Branch, double Time, (int Site, double Time)[] Visits);

/// <summary>
/// A chain seen from its branching states alone. Most states of a good patrol have one move, so a sweep over the rest
/// is several times quicker. It is also more accurate, since a whole corridor's time is rounded to ticks only once.
/// </summary>
internal sealed class ContractedChain
{
    /// <summary>Takes an irreducible chain, with its moves in order of the state they leave.</summary>
    public ContractedChain(IReadOnlyList<int> sites, Move[] moves)
    {
        Sites = sites;
        Moves = moves;
        FirstMove = RowIndex.Starts(sites.Count, moves.Select(move => move.From));
        int[] branching = [.. Enumerable.Range(0, sites.Count).Where(s => FirstMove[s + 1] - FirstMove[s] > 1)];
        // A fixed loop has no choice anywhere, so any state stands in.
        Branches = branching.Length > 0 ? branching : [0];
        BranchOf = new int[sites.Count];
        Array.Fill(BranchOf, -1);
        foreach ((int branch, int state) in Branches.Index())
            BranchOf[state] = branch;
        Choices = [.. Enumerable.Range(0, moves.Length).Where(move => BranchOf[moves[move].From] >= 0)];
        Routes = [.. moves.Select(Follow)];
    }

    /// <summary>The site of each state.</summary>
    public IReadOnlyList<int> Sites { get; }

    public Move[] Moves { get; }

    /// <summary>Where each state's moves begin, and at the end their number.</summary>
    public int[] FirstMove { get; }

    /// <summary>The states with more than one move.</summary>
    public int[] Branches { get; }

    /// <summary>Each state's index among those, or −1.</summary>
    public int[] BranchOf { get; }

    /// <summary>The moves from branching states.</summary>
    public int[] Choices { get; }

    /// <summary>The route of every move.</summary>
    public Route[] Routes { get; }

    /// <summary>The mean time from one choice to the next, given the stationary distribution.</summary>
    public double MeanRouteTime(double[] stationary)
    {
        double time = Choices.Sum(move => stationary[Moves[move].From] * Moves[move].Probability * Routes[move].Time);
        return time / Branches.Sum(state => stationary[state]);
    }

    private Route Follow(Move move)
    {
        List<(int Site, double Time)> visits = [(Sites[move.To], move.Time)];
        while (BranchOf[move.To] < 0)
        {
            move = Moves[FirstMove[move.To]];
            visits.Add((Sites[move.To], visits[^1].Time + move.Time));
        }
        return new Route(BranchOf[move.To], visits[^1].Time, [.. visits]);
    }
}
