namespace DdrocSwarm.Patrols;

/// <summary>
/// Which states and moves a kind of patrol may have, and which ways its floor on randomness keeps open.
/// </summary>
/// <param name="Map">The sites, and the links that it may take.</param>
/// <param name="Kind">The kind of patrol.</param>
/// <param name="Randomness">The floor.</param>
/// <param name="Stay">The time of a stay, or null if it never stays.</param>
/// <param name="MostStates">The most states at one site, or null for no limit.</param>
internal sealed record MoveRules(SiteMap Map, PatrolKind Kind, double Randomness, double? Stay, int? MostStates)
{
    /// <summary>
    /// Whether each state is reached by one link only. A floor then spares the way back, as in a heading patrol, so
    /// memory with a floor keeps a heading unless its states are limited.
    /// </summary>
    public bool KeepsHeading => Kind == PatrolKind.Heading || (Randomness > 0 && MostStates is null);

    public bool MaySplit => Kind == PatrolKind.Memory && MostStates != 1;

    public static MoveRules For(SiteMap map, PatrolKind kind, PlanOptions options)
    {
        double? stay = kind == PatrolKind.Heading ? null : options.Stay;
        return new MoveRules(map, kind, options.Randomness, stay, kind == PatrolKind.Directed ? 1 : options.Memory);
    }

    /// <summary>Every move that the rules allow from a state to one of the listed states, with probability 0.</summary>
    public IEnumerable<Move> Allowed(MemoryState[] states, int from, ILookup<int, int> statesAt)
    {
        int site = states[from].Site;
        foreach (Link link in Map.LinksFrom(site).ToArray())
        {
            foreach (int to in statesAt[link.To])
            {
                if (states[to].CameFrom == MemoryState.Anywhere || states[to].CameFrom == site)
                    yield return new Move(from, to, 0, link.Time);
            }
        }
        if (Stay is not { } stay)
            yield break;
        foreach (int to in statesAt[site].Where(to => states[to].CameFrom == states[from].CameFrom))
            yield return new Move(from, to, 0, Map.StayTime(site, stay));
    }

    /// <summary>The way on that a move is one of, or <see cref="FamilyMove.NoFloor"/>.</summary>
    public int WayOf(MemoryState[] states, Move move)
    {
        (int site, int cameFrom) = states[move.From];
        int next = states[move.To].Site;
        bool isAvoidableTurn = next == cameFrom && Map.LinksFrom(site).Length > 1;
        return Randomness == 0 || next == site || isAvoidableTurn ? FamilyMove.NoFloor : next;
    }

    /// <summary>The family of chains with this one's moves, and the fractions in it that come nearest to it.</summary>
    public (ChainFamily Family, double[] Fractions) FamilyOf(WorkingChain chain)
    {
        FamilyMove[] moves = [.. chain.Moves.Select(move => new FamilyMove(move, WayOf(chain.States, move), 0))];
        ChainFamily family = new(chain.Sites, moves, Randomness);
        // A state's floors come before its free simplex, which gets what they leave.
        double[] left = [.. chain.Probabilities];
        double[] weights = new double[family.MoveOf.Length];
        foreach (Simplex simplex in family.Simplices)
        {
            int[] members = family.MoveOf[simplex.Start..simplex.End];
            double total = members.Sum(move => left[move]);
            foreach ((int k, int move) in members.Index())
            {
                weights[simplex.Start + k] = left[move];
                left[move] = total > simplex.Mass ? left[move] * (1 - simplex.Mass / total) : 0;
            }
        }
        return (family, family.Fractions(weights));
    }
}
