namespace DdrocSwarm.Patrols;

/// <summary>Takes from a chain the moves and states that it has no use for.</summary>
internal static class ChainPruning
{
    /// <summary>If a site would be cut off, the threshold is lowered by this factor, down to the least.</summary>
    private const double Retreat = 10;
    private const double LeastThreshold = 1e-7;

    /// <summary>Keeps the moves of a state that is all but never reached from underflowing.</summary>
    private const double LeastShare = 1e-100;

    /// <summary>States whose rows differ by less than this in all act alike.</summary>
    private const double MergeDistance = 0.03;

    /// <summary>
    /// The chain without its moves below a probability, and without the states that only those led to.
    /// </summary>
    public static WorkingChain WithoutRareMoves(WorkingChain chain, double threshold, CatchProblem problem)
    {
        for (; threshold >= LeastThreshold; threshold /= Retreat)
        {
            Move[] kept = [.. KeptMoves(chain, threshold, problem.Rules)];
            if (kept.Length == chain.Moves.Length)
                return chain;
            if (BusiestClosedClass(chain, kept, problem.RequiredSites) is { } numbers)
                return WorkingChain.Renumbered(chain.States, kept, numbers);
        }
        return chain;
    }

    /// <summary>The chain in which states at one site that act alike are one state.</summary>
    public static WorkingChain WithoutTwins(WorkingChain chain)
    {
        // Making one state of two can make twins of those that lead to them.
        double[] shares = [.. chain.Stationary.Select(share => Math.Max(share, LeastShare))];
        while (TwinNumbers(chain) is var numbers && numbers.Max() + 1 < numbers.Length)
        {
            double[] before = shares;
            Move AsFlow(Move move) => move with { Probability = before[move.From] * move.Probability };
            chain = WorkingChain.Renumbered(chain.States, chain.Moves.Select(AsFlow), numbers);
            shares = new double[chain.States.Length];
            foreach ((int state, int number) in numbers.Index())
                shares[number] += before[state];
        }
        return chain;
    }

    // The likeliest move of each state stays, and so does that of each way that the floor keeps open.
    private static IEnumerable<Move> KeptMoves(WorkingChain chain, double threshold, MoveRules rules)
    {
        foreach (IGrouping<int, Move> row in chain.Moves.GroupBy(move => move.From))
        {
            Move likeliest = row.MaxBy(move => move.Probability);
            foreach (IGrouping<int, Move> way in row.GroupBy(move => rules.WayOf(chain.States, move)))
            {
                Move needed = way.Key == FamilyMove.NoFloor ? likeliest : way.MaxBy(move => move.Probability);
                foreach (Move move in way.Where(move => move.Probability >= threshold || move == needed))
                    yield return move;
            }
        }
    }

    // New numbers for the states of the closed class that visits all required sites and was most often in use.
    private static int[]? BusiestClosedClass(WorkingChain chain, Move[] moves, int[] requiredSites)
    {
        int[]? kept = ClosedClass.All(chain.States.Length, moves)
            .Where(members => members.Select(state => chain.Sites[state]).ToHashSet().IsSupersetOf(requiredSites))
            .MaxBy(members => members.Sum(state => chain.Stationary[state]));
        if (kept is null)
            return null;
        return [.. chain.States.Select((_, state) => Math.Max(Array.BinarySearch(kept, state), -1))];
    }

    private static int[] TwinNumbers(WorkingChain chain)
    {
        int[] numbers = new int[chain.States.Length];
        int count = 0;
        foreach (IGrouping<MemoryState, int> alike in Enumerable.Range(0, numbers.Length).GroupBy(s => chain.States[s]))
        {
            List<int> distinct = [];
            foreach (int state in alike)
            {
                int twin = distinct.FindIndex(other => Distance(chain, state, other) < MergeDistance);
                numbers[state] = twin < 0 ? count++ : numbers[distinct[twin]];
                if (twin < 0)
                    distinct.Add(state);
            }
        }
        return numbers;
    }

    // The total variation distance between two rows: what is not common to both.
    private static double Distance(WorkingChain chain, int state, int other)
    {
        double common = 0;
        foreach (Move move in chain.MovesFrom(state))
        {
            foreach (Move rival in chain.MovesFrom(other))
                common += move.To == rival.To ? Math.Min(move.Probability, rival.Probability) : 0;
        }
        return 1 - common;
    }
}
