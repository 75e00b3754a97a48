using System.Collections.Immutable;
using MathNet.Numerics.LinearAlgebra;

namespace DdrocSwarm.Patrols;

/// <summary>An irreducible Markov chain whose states each sit at a site, and the number of robots that follow it independently.</summary>
public sealed class Patrol
{
    private readonly int[] _firstMove;

    private Patrol(ImmutableArray<int> states, ImmutableArray<Move> moves, int[] firstMove, int robots)
    {
        if (robots < 1)
            throw new InputException(Text.Of($"A patrol has {robots} robots."), "Give it at least one.");
        Limits.Require(robots, Limits.Robots, "robots");
        (States, Moves, _firstMove, Robots) = (states, moves, firstMove, robots);
    }

    /// <summary>The index of the site at which each state sits.</summary>
    public ImmutableArray<int> States { get; }

    /// <summary>The moves of positive probability, ordered by their states. Those from one state sum to 1.</summary>
    public ImmutableArray<Move> Moves { get; }

    /// <summary>How many robots follow the chain.</summary>
    public int Robots { get; }

    /// <summary>Makes a patrol, and refuses one whose rows are not distributions or whose states do not all reach each other.</summary>
    public static Patrol FromMoves(IEnumerable<int> states, IEnumerable<Move> moves, int robots = 1)
    {
        ImmutableArray<int> sites = [.. states];
        Limits.Require(sites.Length, Limits.States, "states");
        if (sites.IsEmpty || sites.Any(site => site < 0))
            throw new InputException("A patrol has no states, or one at a negative site.", "Give each state the index of its site.");
        Move[] kept = [.. moves.Where(move => Checked(move, sites.Length).Probability > 0)];
        Limits.Require(kept.Length, Limits.Moves, "moves");
        Array.Sort(kept, (a, b) => a.From != b.From ? a.From - b.From : a.To - b.To);
        Patrol patrol = new(sites, [.. kept], IndexRows(kept, sites.Length), robots);
        int[] component = Components.Label(sites.Length, kept.Select(move => (move.From, move.To)));
        int beyond = Array.FindIndex(component, label => label != 0);
        return beyond < 0 ? patrol : throw new InputException(
            Text.Of($"The chain is reducible: state {beyond} cannot be reached from state {Array.IndexOf(component, 0)}."),
            "Give the moves that lead there a positive probability.");
    }

    /// <summary>Makes a patrol with one state a site from a transition matrix. Its moves must be links of the map, or stays.</summary>
    /// <param name="map">The map, which gives the moves their times.</param>
    /// <param name="transitions">Row j holds the probabilities of going from site j to each site.</param>
    /// <param name="stay">How long a stay takes in seconds, or null to refuse stays.</param>
    public static Patrol FromMatrix(SiteMap map, Matrix<double> transitions, double? stay = 1)
    {
        if (transitions.RowCount != map.Count || transitions.ColumnCount != map.Count)
        {
            throw new InputException(
                Text.Of($"The matrix is {transitions.RowCount} by {transitions.ColumnCount}, and the map has {map.Count} sites."),
                "Give one row and one column for each site.");
        }
        Move[] moves = [.. transitions.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0)
            .Select(entry => new Move(entry.Item1, entry.Item2, entry.Item3, TimeOn(map, entry.Item1, entry.Item2, stay)))];
        int[] component = Components.Label(map.Count, moves.Select(move => (move.From, move.To)));
        int beyond = Array.FindIndex(component, label => label != 0);
        return beyond < 0 ? FromMoves(Enumerable.Range(0, map.Count), moves) : throw new InputException(
            $"The chain is reducible: '{map.Sites[beyond]}' cannot be reached from '{map.Sites[Array.IndexOf(component, 0)]}'.",
            "Give the moves that lead there a positive probability.");
    }

    /// <summary>The transition matrix between states.</summary>
    public Matrix<double> ToMatrix() =>
        Matrix<double>.Build.SparseOfIndexed(States.Length, States.Length, Moves.Select(move => (move.From, move.To, move.Probability)));

    /// <summary>Makes a patrol from moves that carry weights in any scale in place of probabilities.</summary>
    internal static Patrol FromFlows(IEnumerable<int> states, IReadOnlyList<Move> flows)
    {
        int[] sites = [.. states];
        double[] totals = new double[sites.Length];
        foreach (Move flow in flows)
            totals[flow.From] += flow.Probability;
        return FromMoves(sites, flows.Select(flow => flow with { Probability = flow.Probability / totals[flow.From] }));
    }

    internal ReadOnlySpan<Move> MovesFrom(int state) => Moves.AsSpan(_firstMove[state], _firstMove[state + 1] - _firstMove[state]);

    internal Patrol WithRobots(int robots) => new(States, Moves, _firstMove, robots);

    /// <summary>The same chain on a larger map, where this one's site i is <paramref name="sites"/>[i].</summary>
    internal Patrol OnSites(IReadOnlyList<int> sites) => new([.. States.Select(site => sites[site])], Moves, _firstMove, Robots);

    private static double TimeOn(SiteMap map, int from, int to, double? stay)
    {
        if (from == to)
        {
            return stay is { } time
                ? map.Clock == Clock.Steps ? 1 : time
                : throw new InputException($"The chain stays at '{map.Sites[from]}', but stays are switched off.",
                    "Give --stay a time, or set the diagonal to 0.");
        }
        int link = map.IndexOf(from, to);
        return link >= 0 ? map.Links[link].Time : throw new InputException(
            $"The chain moves from '{map.Sites[from]}' to '{map.Sites[to]}', and the map has no such link.",
            "Add the link to the map, or set that probability to 0.");
    }

    private static Move Checked(Move move, int states)
    {
        if ((uint)move.From >= states || (uint)move.To >= states)
            throw new InputException(Text.Of($"A move joins states {move.From} and {move.To}."), Text.Of($"Number the states from 0 to {states - 1}."));
        if (!(move.Probability >= 0 && move.Probability <= 1 + 1e-9 && move.Time > 0 && move.Time <= Limits.Time))
        {
            throw new InputException(
                Text.Of($"The move from state {move.From} to {move.To} has probability {move.Probability} and time {move.Time}."),
                Text.Of($"Use a probability from 0 to 1 and a time above 0 and up to {Limits.Time:N0}."));
        }
        return move;
    }

    private static int[] IndexRows(Move[] moves, int states)
    {
        int[] first = new int[states + 1];
        for (int state = 0, next = 0; state < states; first[++state] = next)
        {
            double sum = 0;
            for (; next < moves.Length && moves[next].From == state; next++)
            {
                if (next > first[state] && moves[next].To == moves[next - 1].To)
                    throw new InputException(Text.Of($"The move from state {state} to {moves[next].To} is listed twice."), "List each move once.");
                sum += moves[next].Probability;
            }
            if (Math.Abs(sum - 1) > 1e-9)
                throw new InputException(Text.Of($"The probabilities of the moves from state {state} sum to {sum}."), "Make them sum to 1.");
        }
        return first;
    }
}
