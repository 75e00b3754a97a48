using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// All chains on given states and moves that keep a floor ε on randomness, with no constraint left for a search.
/// Each of a state's k ways on has a simplex of mass ε/k for its own moves, and all its moves share one of 1 − ε.
/// A simplex is divided in proportion to the squares of its parameters, which unlike a softmax can reach 0.
/// A "fraction" is one parameter's part of its simplex.
/// </summary>
internal sealed class ChainFamily
{
    /// <summary>While searching no move is quite shut, so the chain is always irreducible.</summary>
    private const double Leak = 1e-9;

    /// <summary>Keeps the parameters of a state that is hardly ever reached away from 0.</summary>
    private const double LeastStateScale = 0.01;

    private readonly Lazy<ChainShape> _shape;

    /// <summary>Takes each state's site, and the moves in order of the state they leave.</summary>
    public ChainFamily(int[] states, IReadOnlyList<FamilyMove> moves, double randomness)
        : this(states, moves, Vectors.Of(states.Length, _ => randomness))
    {
    }

    /// <summary>The same, with a floor of its own for each state.</summary>
    public ChainFamily(int[] states, IReadOnlyList<FamilyMove> moves, double[] floors)
    {
        States = states;
        Moves = [.. moves.Select(entry => entry.Move)];
        List<Simplex> simplices = [];
        List<int> moveOf = [];
        foreach (IGrouping<int, int> row in Enumerable.Range(0, moves.Count).GroupBy(move => Moves[move].From))
        {
            double randomness = floors[row.Key];
            IEnumerable<int> floored = row.Where(move => moves[move].Way != FamilyMove.NoFloor && randomness > 0);
            IGrouping<int, int>[] ways = [.. floored.GroupBy(move => moves[move].Way)];
            foreach (IGrouping<int, int> way in ways)
                AddSimplex(row.Key, way, randomness / ways.Length);
            AddSimplex(row.Key, row, ways.Length == 0 ? 1 : 1 - randomness);
        }
        Simplices = [.. simplices];
        MoveOf = [.. moveOf];
        TourUses = Vectors.Of(MoveOf.Length, k => moves[MoveOf[k]].TourUses);
        _shape = new(() => new ChainShape(States, Moves));

        void AddSimplex(int state, IEnumerable<int> members, double mass)
        {
            int start = moveOf.Count;
            moveOf.AddRange(members);
            simplices.Add(new Simplex(state, mass, start, moveOf.Count));
        }
    }

    public int[] States { get; }

    public Move[] Moves { get; }

    public ChainShape Shape => _shape.Value;

    public Simplex[] Simplices { get; }

    /// <summary>The move that each parameter feeds.</summary>
    public int[] MoveOf { get; }

    /// <summary>For each parameter, how often the tour makes its move.</summary>
    public double[] TourUses { get; }

    /// <summary>The fractions for weights in any scale. A simplex with no weight at all is divided evenly.</summary>
    public double[] Fractions(double[] weights)
    {
        double[] fractions = new double[MoveOf.Length];
        foreach (Simplex simplex in Simplices)
        {
            double total = Vectors.Sum(weights.AsSpan(simplex.Start..simplex.End));
            for (int k = simplex.Start; k < simplex.End; k++)
                fractions[k] = total > 0 ? weights[k] / total : 1.0 / simplex.Size;
        }
        return fractions;
    }

    public double[] FractionsAt(ReadOnlySpan<double> parameters) => Fractions(Vectors.Times(parameters, parameters));

    /// <summary>Each move's probability. A leaky chain has every move slightly open.</summary>
    public double[] Probabilities(double[] fractions, bool leaky)
    {
        double[] probabilities = new double[Moves.Length];
        foreach (Simplex simplex in Simplices)
        {
            for (int k = simplex.Start; k < simplex.End; k++)
            {
                double leak = leaky ? LeakInto(simplex, fractions[k]) : 0;
                probabilities[MoveOf[k]] += simplex.Mass * fractions[k] + leak;
            }
        }
        return probabilities;
    }

    /// <summary>
    /// Parameters scaled so that a unit change matters about as much in a busy state as in a rare one.
    /// </summary>
    public double[] Parameters(double[] fractions)
    {
        double[] stationary = SteadyState.Of(Shape, Probabilities(fractions, leaky: true)).States;
        double[] parameters = new double[fractions.Length];
        foreach (Simplex simplex in Simplices)
        {
            double scale = stationary[simplex.State] * States.Length * simplex.Mass + LeastStateScale;
            for (int k = simplex.Start; k < simplex.End; k++)
                parameters[k] = Math.Sqrt(fractions[k] * scale);
        }
        return parameters;
    }

    /// <summary>Carries a gradient by the moves' probabilities back to the parameters, by the chain rule.</summary>
    public void PullBack(ReadOnlySpan<double> parameters, double[] byMove, Span<double> gradient)
    {
        foreach (Simplex simplex in Simplices)
        {
            double total = 0;
            double weighted = 0;
            for (int k = simplex.Start; k < simplex.End; k++)
            {
                double square = parameters[k] * parameters[k];
                total += square;
                weighted += square * byMove[MoveOf[k]];
            }
            bool isFree = simplex.Size > 1 && total > 0;
            for (int k = simplex.Start; k < simplex.End; k++)
            {
                double aboveMean = byMove[MoveOf[k]] - weighted / total;
                gradient[k] = isFree ? 2 * simplex.Mass * parameters[k] / total * aboveMean : 0;
            }
        }
    }

    /// <summary>The chain cut down to one closed class that visits every site; null if it has none.</summary>
    public Patrol? ToPatrol(double[] fractions)
    {
        double[] probabilities = Probabilities(fractions, leaky: false);
        IEnumerable<Move> all = Moves.Select((move, k) => move with { Probability = probabilities[k] });
        return ClosedClass.Visiting(Shape.Sites.Length, States, all);
    }

    private static double LeakInto(Simplex simplex, double fraction)
    {
        double towardEven = Leak * (1.0 / simplex.Size - fraction);
        // A simplex without mass must not give away what it lacks.
        return towardEven + (simplex.Mass < Leak ? Leak * fraction : 0);
    }
}
