using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>A part of a state's probability that its moves share out among themselves.</summary>
/// <param name="State">The state.</param>
/// <param name="Mass">How much there is to share.</param>
/// <param name="Start">Its first parameter.</param>
/// <param name="End">One past its last.</param>
internal readonly record struct Simplex(int State, double Mass, int Start, int End);

/// <summary>
/// All chains on given states and moves that keep a randomness floor, with no constraint left for a search to mind.
/// Each way on has a pot of ε/k for its own moves, and all moves of a state share a pot of 1 − ε. A pot is shared out in
/// proportion to the squares of its parameters, which unlike a softmax reach 0 and can leave it again.
/// </summary>
internal sealed class ChainFamily
{
    // While searching, no move is quite shut, so the chain is always irreducible.
    private const double Leak = 1e-9;

    private readonly Lazy<ChainShape> _shape;

    /// <summary>Takes each state's site, and the moves in order of their state, each with its way on (−1 for none) and its weight on the tour.</summary>
    public ChainFamily(int[] states, List<(Move Move, int Way, double OnTour)> moves, double randomness)
    {
        (States, Moves) = (states, [.. moves.Select(entry => entry.Move)]);
        List<Simplex> pots = [];
        List<int> moveOf = [];
        foreach (IGrouping<int, int> state in Enumerable.Range(0, moves.Count).GroupBy(move => Moves[move].From))
        {
            IGrouping<int, int>[] ways = [.. state.Where(move => moves[move].Way >= 0 && randomness > 0).GroupBy(move => moves[move].Way)];
            foreach ((IEnumerable<int> members, double mass) in ways.Select(way => (way.AsEnumerable(), randomness / ways.Length))
                .Append((state, 1 - randomness)))
            {
                int start = moveOf.Count;
                moveOf.AddRange(members);
                pots.Add(new Simplex(state.Key, mass, start, moveOf.Count));
            }
        }
        (Simplices, MoveOf) = ([.. pots], [.. moveOf]);
        OnTour = Vectors.Of(MoveOf.Length, k => moves[MoveOf[k]].OnTour);
        _shape = new(() => new ChainShape(States, Moves));
    }

    public int[] States { get; }

    public Move[] Moves { get; }

    public ChainShape Shape => _shape.Value;

    public Simplex[] Simplices { get; }

    /// <summary>The move that each parameter feeds.</summary>
    public int[] MoveOf { get; }

    /// <summary>For each parameter, how often the tour makes its move.</summary>
    public double[] OnTour { get; }

    /// <summary>Each parameter's share of its pot, from weights in any scale. A pot with no weight at all is shared evenly.</summary>
    public double[] Shares(double[] weights)
    {
        double[] shares = new double[MoveOf.Length];
        foreach (Simplex pot in Simplices)
        {
            double total = Vectors.Sum(weights.AsSpan(pot.Start..pot.End));
            for (int k = pot.Start; k < pot.End; k++)
                shares[k] = total > 0 ? weights[k] / total : 1.0 / (pot.End - pot.Start);
        }
        return shares;
    }

    public double[] SharesAt(ReadOnlySpan<double> parameters) => Shares(Vectors.Times(parameters, parameters));

    public double[] Probabilities(double[] shares, bool leaky)
    {
        double[] probabilities = new double[Moves.Length];
        foreach (Simplex pot in Simplices)
        {
            for (int k = pot.Start; k < pot.End; k++)
                probabilities[MoveOf[k]] += pot.Mass * shares[k]
                    + (leaky ? Leak * (1.0 / (pot.End - pot.Start) - shares[k]) + (pot.Mass < Leak ? Leak * shares[k] : 0) : 0);
        }
        return probabilities;
    }

    /// <summary>Parameters for given shares, scaled so that a unit change matters about as much in a busy state as in a rare one.</summary>
    public double[] Parameters(double[] shares)
    {
        double[] stationary = SteadyState.Of(Shape, Probabilities(shares, leaky: true)).States, parameters = new double[shares.Length];
        foreach (Simplex pot in Simplices)
        {
            for (int k = pot.Start; k < pot.End; k++)
                parameters[k] = Math.Sqrt(shares[k] * (stationary[pot.State] * States.Length * pot.Mass + 0.01));
        }
        return parameters;
    }

    /// <summary>Carries a gradient by the moves' probabilities back to the parameters.</summary>
    public void PullBack(ReadOnlySpan<double> parameters, double[] byMove, Span<double> gradient)
    {
        foreach (Simplex pot in Simplices)
        {
            double total = 0, mean = 0;
            for (int k = pot.Start; k < pot.End; k++)
                (total, mean) = (total + parameters[k] * parameters[k], mean + parameters[k] * parameters[k] * byMove[MoveOf[k]]);
            for (int k = pot.Start; k < pot.End; k++)
                gradient[k] = pot.End - pot.Start > 1 && total > 0 ? 2 * pot.Mass * parameters[k] / total * (byMove[MoveOf[k]] - mean / total) : 0;
        }
    }

    /// <summary>The chain at the given shares, cut down to one closed class that visits every site; null if it has none.</summary>
    public Patrol? ToPatrol(double[] shares)
    {
        double[] probabilities = Probabilities(shares, leaky: false);
        Move[] open = [.. Moves.Select((move, k) => move with { Probability = probabilities[k] }).Where(move => move.Probability > 0)];
        int[] label = Components.Label(States.Length, open.Select(move => (move.From, move.To)));
        HashSet<int> leaking = [.. open.Where(move => label[move.From] != label[move.To]).Select(move => label[move.From])];
        int[]? kept = Enumerable.Range(0, States.Length).GroupBy(state => label[state])
            .FirstOrDefault(part => !leaking.Contains(part.Key) && part.DistinctBy(state => States[state]).Count() == Shape.Sites.Length)?.ToArray();
        if (kept is null)
            return null;
        return Patrol.FromMoves(kept.Select(state => States[state]), open.Where(move => label[move.From] == label[kept[0]])
            .Select(move => move with { From = Array.BinarySearch(kept, move.From), To = Array.BinarySearch(kept, move.To) }));
    }
}
