using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Patrols;

/// <summary>
/// An irreducible Markov chain whose states each sit at a site, and the robots that follow it: independently, or in
/// step if it has <see cref="Offsets"/>.
/// </summary>
public sealed class Patrol
{
    /// <summary>How far a row of probabilities may be from summing to 1.</summary>
    private const double RowTolerance = 1e-9;

    private const string ReducibleRemedy = "Give the moves that lead there a positive probability.";

    // The moves from a state run from its entry here to the next state's.
    private readonly int[] _firstMove;

    private Patrol(ImmutableArray<int> states, ImmutableArray<Move> moves, int[] firstMove, int robots)
    {
        if (robots < 1)
            throw new InputException(Text.Of($"A patrol has {robots} robots."), "Give it at least one.");
        Limits.Require(robots, Limits.Robots, "robots");
        States = states;
        Moves = moves;
        Robots = robots;
        _firstMove = firstMove;
    }

    /// <summary>The index of the site at which each state sits.</summary>
    public ImmutableArray<int> States { get; }

    /// <summary>The moves of positive probability, ordered by their states. Those from one state sum to 1.</summary>
    public ImmutableArray<Move> Moves { get; }

    /// <summary>How many robots follow the chain.</summary>
    public int Robots { get; }

    /// <summary>
    /// For robots in step on a loop, how far along it from state 0 each one is, in time, when the team starts.
    /// It is empty where the robots are independent.
    /// </summary>
    public ImmutableArray<double> Offsets { get; private init; } = [];

    /// <summary>
    /// Makes a patrol, and refuses one whose rows are not distributions or whose states do not all reach each other.
    /// </summary>
    public static Patrol FromMoves(IEnumerable<int> states, IEnumerable<Move> moves, int robots = 1)
    {
        ImmutableArray<int> sites = [.. states];
        Limits.Require(sites.Length, Limits.States, "states");
        if (sites.IsEmpty || sites.Any(site => site < 0))
        {
            throw new InputException(
                "A patrol has no states, or one at a negative site.",
                "Give each state the index of its site.");
        }

        Move[] possible = PossibleMovesInOrder(moves, sites.Length);
        Patrol patrol = new(sites, [.. possible], IndexRows(possible, sites.Length), robots);
        if (FindUnreachable(sites.Length, possible) is (int from, int to))
        {
            throw new InputException(
                Text.Of($"The chain is reducible: state {to} cannot be reached from state {from}."),
                ReducibleRemedy);
        }
        return patrol;
    }

    /// <summary>
    /// Makes a patrol with one state a site from a transition matrix. Its moves must be links of the map, or stays.
    /// </summary>
    /// <param name="map">The map, which gives the moves their times.</param>
    /// <param name="transitions">Row j holds the probabilities of going from site j to each site.</param>
    /// <param name="stay">How long a stay takes in seconds, or null to refuse stays.</param>
    public static Patrol FromMatrix(SiteMap map, Matrix<double> transitions, double? stay = 1)
    {
        int rows = transitions.RowCount;
        int columns = transitions.ColumnCount;
        if (rows != map.Count || columns != map.Count)
        {
            throw new InputException(
                Text.Of($"The matrix is {rows} by {columns}, and the map has {map.Count} sites."),
                "Give one row and one column for each site.");
        }

        List<Move> moves = [];
        foreach ((int row, int column, double probability) in transitions.EnumerateIndexed(Zeros.AllowSkip))
        {
            if (probability == 0)
                continue;
            double time = row == column ? StayTime(map, row, stay) : LinkTime(map, row, column);
            moves.Add(new Move(row, column, probability, time));
        }
        if (FindUnreachable(map.Count, moves) is (int from, int to))
        {
            throw new InputException(
                $"The chain is reducible: '{map.Sites[to]}' cannot be reached from '{map.Sites[from]}'.",
                ReducibleRemedy);
        }
        return FromMoves(Enumerable.Range(0, map.Count), moves);
    }

    /// <summary>The transition matrix between states.</summary>
    public Matrix<double> ToMatrix()
    {
        IEnumerable<(int, int, double)> entries = Moves.Select(move => (move.From, move.To, move.Probability));
        return Matrix<double>.Build.SparseOfIndexed(States.Length, States.Length, entries);
    }

    /// <summary>Makes a patrol from moves that carry weights in any scale in place of probabilities.</summary>
    internal static Patrol FromFlows(IEnumerable<int> states, IReadOnlyList<Move> flows)
    {
        int[] sites = [.. states];
        double[] totals = new double[sites.Length];
        foreach (Move flow in flows)
            totals[flow.From] += flow.Probability;
        return FromMoves(sites, flows.Select(flow => flow with { Probability = flow.Probability / totals[flow.From] }));
    }

    internal ReadOnlySpan<Move> MovesFrom(int state) =>
        Moves.AsSpan(_firstMove[state], _firstMove[state + 1] - _firstMove[state]);

    /// <summary>The same chain with independent robots.</summary>
    internal Patrol WithRobots(int robots) => new(States, Moves, _firstMove, robots);

    /// <summary>The same loop with a robot at each offset.</summary>
    internal Patrol WithOffsets(IReadOnlyList<double> offsets)
    {
        if (!Timetable.Fits(this))
        {
            throw new InputException(
                "Robots can keep in step only on a loop, and this chain has a choice of moves.",
                "Give every state one move, or let the robots follow the chain independently.");
        }
        return new Patrol(States, Moves, _firstMove, offsets.Count) { Offsets = [.. offsets] };
    }

    internal Patrol EvenlySpaced(int robots, Clock clock) =>
        WithOffsets(Lap.EvenOffsets(new Lap(this).Time, robots, clock));

    /// <summary>The same chain with the times of a map, dwell included. Offsets keep their share of the lap.</summary>
    /// <param name="map">The map, which must have every link that the chain takes.</param>
    /// <param name="stay">How long a stay takes before the dwell, or null to refuse stays.</param>
    internal Patrol TimedOn(SiteMap map, double? stay)
    {
        Patrol timed = FromMoves(States, Moves.Select(move => move with { Time = TimeOf(move) }), Robots);
        if (Offsets.IsEmpty)
            return timed;
        double stretch = new Lap(timed).Time / new Lap(this).Time;
        return timed.WithOffsets([.. Offsets.Select(offset => offset * stretch)]);

        double TimeOf(Move move)
        {
            int from = States[move.From];
            int to = States[move.To];
            return from == to ? StayTime(map, from, stay) : LinkTime(map, from, to);
        }
    }

    /// <summary>The same chain on a larger map, where this one's site i is <paramref name="sites"/>[i].</summary>
    internal Patrol OnSites(IReadOnlyList<int> sites) =>
        new([.. States.Select(site => sites[site])], Moves, _firstMove, Robots) { Offsets = Offsets };

    /// <summary>The time of a stay at a site, dwell included.</summary>
    internal static double StayTime(SiteMap map, int site, double? stay)
    {
        if (stay is null)
        {
            throw new InputException(
                $"The chain stays at '{map.Sites[site]}', but stays are switched off.",
                "Give --stay a time, or set the diagonal to 0.");
        }
        return map.Clock == Clock.Steps ? 1 : map.StayTime(site, stay.Value);
    }

    private static double LinkTime(SiteMap map, int from, int to)
    {
        int link = map.IndexOf(from, to);
        if (link < 0)
        {
            throw new InputException(
                $"The chain moves from '{map.Sites[from]}' to '{map.Sites[to]}', and the map has no such link.",
                "Add the link to the map, or set that probability to 0.");
        }
        return map.Links[link].Time;
    }

    private static Move[] PossibleMovesInOrder(IEnumerable<Move> moves, int states)
    {
        List<Move> possible = [];
        foreach (Move move in moves)
        {
            Check(move, states);
            if (move.Probability > 0)
                possible.Add(move);
        }
        Limits.Require(possible.Count, Limits.Moves, "moves");
        possible.Sort((a, b) => a.From != b.From ? a.From - b.From : a.To - b.To);
        return [.. possible];
    }

    private static void Check(Move move, int states)
    {
        (int from, int to, double probability, double time) = move;
        if ((uint)from >= states || (uint)to >= states)
        {
            throw new InputException(
                Text.Of($"A move joins states {from} and {to}."),
                Text.Of($"Number the states from 0 to {states - 1}."));
        }
        if (probability is not (>= 0 and <= 1 + RowTolerance) || time is not (> 0 and <= Limits.Time))
        {
            throw new InputException(
                Text.Of($"The move from state {from} to {to} has probability {probability} and time {time}."),
                Text.Of($"Use a probability from 0 to 1 and a time above 0 and up to {Limits.Time:N0}."));
        }
    }

    // Finds where each state's moves begin, and checks that they are a distribution.
    private static int[] IndexRows(Move[] moves, int states)
    {
        int[] firstMove = RowIndex.Starts(states, moves.Select(move => move.From));
        for (int state = 0; state < states; state++)
            CheckRow(state, moves.AsSpan(firstMove[state]..firstMove[state + 1]));
        return firstMove;
    }

    private static void CheckRow(int state, ReadOnlySpan<Move> row)
    {
        double sum = 0;
        for (int k = 0; k < row.Length; k++)
        {
            if (k > 0 && row[k].To == row[k - 1].To)
            {
                throw new InputException(
                    Text.Of($"The move from state {state} to {row[k].To} is listed twice."),
                    "List each move once.");
            }
            sum += row[k].Probability;
        }
        if (Math.Abs(sum - 1) > RowTolerance)
        {
            throw new InputException(
                Text.Of($"The probabilities of the moves from state {state} sum to {sum}."),
                "Make them sum to 1.");
        }
    }

    // Two states with no way from the first to the second, or null if the chain is irreducible.
    private static (int From, int To)? FindUnreachable(int states, IEnumerable<Move> moves)
    {
        int[] component = Components.Label(states, moves.Select(move => (move.From, move.To)));
        int outside = Array.FindIndex(component, label => label != 0);
        return outside < 0 ? null : (Array.IndexOf(component, 0), outside);
    }
}
