using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The Laplace transform of one robot's P(delay > t), from its Markov renewal equation. With G = (I − P∘exp(−sτ))⁻¹,
/// the transform of the time to reach the states S of a site is G·(G on S)⁻¹·1, so one complex selected inversion
/// serves every site. A chance p of detection adds 1/p − 1 to the diagonal of G on S, and under jitter exp(−sτ) gives
/// way to the transform of the move's random time. It is not thread-safe.
/// </summary>
internal sealed class SurvivalTransform(SolvedChain chain)
{
    /// <summary>Below this size, four terms of the series give 1 − exp(−z) and log(1 + z) more exactly.</summary>
    private const double SmallExponent = 1e-3;

    private readonly SparseFactors<ComplexScalar> _factors = new(chain.Shape.Pattern);

    private static ComplexScalar One => ComplexScalar.From(1);

    /// <summary>The transform at s for the sites with the given indices in the shape; 0 for a negative index.</summary>
    public ComplexScalar[] At(ComplexScalar s, int[] indices)
    {
        ChainShape shape = chain.Shape;
        ComplexScalar overS = ComplexScalar.Reciprocal(s);
        ComplexScalar[] firstArrivals = Factor(s, overS);
        ComplexScalar[] arrivals = _factors.SolveTransposed(firstArrivals);
        ComplexScalar[] inverse = _factors.SelectedInverse();

        int mostStates = shape.StatesAt.Max(states => states.Length);
        ComplexScalar[] block = new ComplexScalar[mostStates * mostStates];
        ComplexScalar[] solution = new ComplexScalar[mostStates];
        ComplexScalar[] transforms = new ComplexScalar[indices.Length];
        for (int row = 0; row < indices.Length; row++)
        {
            if (indices[row] < 0)
                continue;
            int[] states = shape.StatesAt[indices[row]];
            int[] slots = shape.Blocks[indices[row]];
            for (int k = 0; k < slots.Length; k++)
                block[k] = inverse[slots[k]];
            ComplexScalar misses = ComplexScalar.From(chain.Conditions.MissesAt(shape.Sites[indices[row]]));
            for (int k = 0; k < states.Length; k++)
                block[k * states.Length + k] += misses;
            Array.Fill(solution, One, 0, states.Length);
            SmallSystem.Solve<ComplexScalar>(block, solution.AsSpan(0, states.Length));

            ComplexScalar notFound = One;
            for (int k = 0; k < states.Length; k++)
                notFound -= arrivals[states[k]] * solution[k];
            transforms[row] = notFound * overS;
        }
        return transforms;
    }

    // Factors I − P∘exp(−sτ), and returns the transform of the end of the move that is under way at a random instant.
    private ComplexScalar[] Factor(ComplexScalar s, ComplexScalar overS)
    {
        ChainShape shape = chain.Shape;
        ComplexScalar[] entries = _factors.Entries;
        ComplexScalar[] firstArrivals = new ComplexScalar[shape.Count];
        Array.Clear(entries);
        foreach ((int index, Move move) in chain.Patrol.Moves.Index())
        {
            ComplexScalar lost = move.Probability * OneMinusExp(Exponent(move, s));
            entries[shape.Pattern.Rank[move.From]] += lost;
            if (move.From != move.To)
                entries[shape.Slot[index]] = lost - ComplexScalar.From(move.Probability);
            firstArrivals[move.To] += chain.Steady.States[move.From] / chain.Steady.MeanMoveTime * (lost * overS);
        }
        _factors.FactorFromRowSums();
        return firstArrivals;
    }

    // The z for which exp(−z) is the transform of a move's time. That of a gamma time of mean t is (1 + stc²)^(−1/c²).
    private ComplexScalar Exponent(Move move, ComplexScalar s)
    {
        RobotConditions conditions = chain.Conditions;
        if (conditions.Jitter == 0)
            return move.Time * s;
        double travel = conditions.TravelTime(chain.Patrol.States[move.From], chain.Patrol.States[move.To], move.Time);
        ComplexScalar spread = travel * conditions.Jitter * conditions.Jitter * s;
        return (move.Time - travel) * s + travel * s * LogRatio(spread);
    }

    // log(1 + z) / z.
    private static ComplexScalar LogRatio(ComplexScalar z)
    {
        if (z.Size < SmallExponent)
            return One - z * (ComplexScalar.From(0.5) - z * (ComplexScalar.From(1.0 / 3) - 0.25 * z));
        ComplexScalar logarithm = new(Math.Log(double.Hypot(1 + z.Re, z.Im)), Math.Atan2(z.Im, 1 + z.Re));
        return logarithm * ComplexScalar.Reciprocal(z);
    }

    // 1 − exp(−z).
    private static ComplexScalar OneMinusExp(ComplexScalar z)
    {
        if (z.Size < SmallExponent)
            return z * (One - 0.5 * z * (One - 1.0 / 3 * z * (One - 0.25 * z)));
        (double sin, double cos) = Math.SinCos(z.Im);
        double decay = Math.Exp(-z.Re);
        return new ComplexScalar(1 - decay * cos, decay * sin);
    }
}
