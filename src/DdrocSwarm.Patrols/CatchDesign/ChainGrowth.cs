using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Adds to a chain the states and moves that the gradient asks for. A move that is not there yet is priced as in column
/// generation. To see where a state needs to act in two ways, each move into it is given a copy of its own, and the
/// copies are priced apart.
/// </summary>
/// <param name="rules">What may be added.</param>
/// <param name="gradientOf">The objective's gradient by each move of a chain.</param>
/// <param name="random">Chooses among the possible moves where there are too many to price.</param>
internal sealed class ChainGrowth(MoveRules rules, Func<WorkingChain, double[]> gradientOf, RandomStream random)
{
    /// <summary>The most new moves to price from one state, which matters on maps where all sites are linked.</summary>
    private const int MostPricedPerState = 16;

    /// <summary>Large enough to have a gradient, and small enough to do no harm.</summary>
    private const double NewMoveProbability = 0.02;

    private RandomStream _random = random;

    /// <summary>The chain with about so many more states, where they promise most.</summary>
    public WorkingChain WithSplitStates(WorkingChain chain, int newStates)
    {
        int[] splittable = SplittableMoves(chain);
        if (splittable.Length == 0 || newStates <= 0)
            return chain;
        (WorkingChain expanded, Range[] copies) = Split(chain, splittable);
        double[] gains = [.. BestMoves(expanded, chain.States.Length, onlyNew: false).Select(best => best.Gain)];
        // A long corridor costs many states to copy, but they are cheap ones, with no choice to make.
        double Promise(int k) => gains[copies[k]].Max() / Math.Sqrt(gains[copies[k]].Length);
        IEnumerable<int> ranked = Enumerable.Range(0, splittable.Length).OrderByDescending(Promise);

        Dictionary<int, int> statesAt = chain.Sites.CountBy(site => site).ToDictionary();
        List<int> chosen = [];
        foreach (int k in ranked)
        {
            int[] sites = expanded.Sites[copies[k]];
            if (sites.CountBy(site => site).Any(added => statesAt[added.Key] + added.Value > rules.MostStates))
                continue;
            chosen.Add(splittable[k]);
            foreach (int site in sites)
                statesAt[site]++;
            newStates -= sites.Length;
            if (newStates <= 0)
                break;
        }
        return Split(chain, [.. chosen]).Chain;
    }

    /// <summary>The chain with up to so many more moves, at most one from each state.</summary>
    public WorkingChain WithNewMoves(WorkingChain chain, int newMoves)
    {
        IEnumerable<Move> added = BestMoves(chain, chain.States.Length, onlyNew: true)
            .Where(best => best.Gain > 0)
            .OrderByDescending(best => best.Gain)
            .Take(newMoves)
            .Select(best => best.Move with { Probability = NewMoveProbability });
        return new WorkingChain(chain.States, chain.Moves.Concat(added));
    }

    // Of the moves into a state, the busiest keeps the state itself.
    private static int[] SplittableMoves(WorkingChain chain) =>
    [
        .. Enumerable.Range(0, chain.Moves.Length)
            .GroupBy(move => chain.Moves[move].To)
            .SelectMany(into => into.OrderByDescending(move => chain.Flow(chain.Moves[move])).Skip(1))
            .Where(move => chain.Moves[move].From != chain.Moves[move].To),
    ];

    // Each of the moves gets its own copy of the states that it leads through, up to the next choice. What is
    // remembered must be carried that far to be of use. The robot's walk over the sites stays as it was.
    private static (WorkingChain Chain, Range[] Copies) Split(WorkingChain chain, int[] splitMoves)
    {
        List<int> originals = [.. Enumerable.Range(0, chain.States.Length)];
        Move[] redirected = [.. chain.Moves];
        Range[] copies = new Range[splitMoves.Length];
        foreach ((int k, int move) in splitMoves.Index())
        {
            int first = originals.Count;
            originals.Add(chain.Moves[move].To);
            while (chain.MovesFrom(originals[^1]) is [Move only])
                originals.Add(only.To);
            copies[k] = first..originals.Count;
            redirected[move] = redirected[move] with { To = first };
        }

        List<Move> moves = [.. redirected];
        foreach (Range path in copies)
        {
            int last = path.End.Value - 1;
            for (int copy = path.Start.Value; copy < last; copy++)
                moves.Add(chain.MovesFrom(originals[copy])[0] with { From = copy, To = copy + 1 });
            moves.AddRange(redirected[chain.Row(originals[last])].Select(move => move with { From = last }));
        }
        return (new WorkingChain([.. originals.Select(state => chain.States[state])], moves), copies);
    }

    // For each state, the move to which shifting all its probability gains most, to first order.
    private (Move Move, double Gain)[] BestMoves(WorkingChain chain, int destinations, bool onlyNew)
    {
        WorkingChain priced = new(chain.States, chain.Moves.Concat(PossibleMoves(chain, destinations)));
        double[] gradient = gradientOf(priced);
        (Move Move, double Gain)[] best = new (Move, double)[chain.States.Length];
        for (int state = 0; state < best.Length; state++)
        {
            Range row = priced.Row(state);
            double mean = Vectors.Dot(priced.Probabilities.AsSpan(row), gradient.AsSpan(row));
            for (int move = row.Start.Value; move < row.End.Value; move++)
            {
                double gain = mean - gradient[move];
                if (gain > best[state].Gain && !(onlyNew && priced.Probabilities[move] > 0))
                    best[state] = (priced.Moves[move], gain);
            }
        }
        return best;
    }

    private List<Move> PossibleMoves(WorkingChain chain, int destinations)
    {
        ILookup<int, int> statesAt = Enumerable.Range(0, destinations).ToLookup(state => chain.Sites[state]);
        List<Move> possible = [];
        for (int state = 0; state < chain.States.Length; state++)
        {
            Move[] allowed = [.. rules.Allowed(chain.States, state, statesAt)];
            if (allowed.Length > MostPricedPerState)
                _random.Shuffle(allowed.AsSpan());
            possible.AddRange(allowed.Take(MostPricedPerState));
        }
        return possible;
    }
}
