using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Reads the Markov chains of a plan.</summary>
internal static class PatrolReader
{
    public static ImmutableArray<Patrol> ReadAll(JsonField patrols, int sites) =>
        [.. patrols.List(patrol => Read(patrol, sites))];

    /// <summary>The links that a patrol's moves travel along. A stay travels along none.</summary>
    public static IEnumerable<Link> LinksUsed(Patrol patrol) => patrol.Moves
        .Select(move => new Link(patrol.States[move.From], patrol.States[move.To], move.Time))
        .Where(link => link.From != link.To);

    private static Patrol Read(JsonField patrol, int sites)
    {
        JsonMembers members = patrol.Members();
        int[] states = members["states"].List(site => site.Index(sites));
        Move[] moves = members["moves"].List(move => ReadMove(move, states.Length));
        int robots = members["robots"].Integer(1, Limits.Robots);
        Patrol chain = patrol.Locate(() => Patrol.FromMoves(states, moves, robots));
        if (members.Optional("offsets") is not { } list)
            return chain;
        double[] offsets = list.List(offset => offset.NotNegative());
        if (offsets.Length != robots)
            throw list.Expected($"one offset for each of the {Spelling.Count(robots, "robot")}");
        return list.Locate(() => chain.WithOffsets(offsets));
    }

    private static Move ReadMove(JsonField field, int states)
    {
        JsonField move = field.Tuple(4, "[from state, to state, probability, time]");
        return new Move(move[0].Index(states), move[1].Index(states), move[2].NotNegative(), move[3].NotNegative());
    }
}
