using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The law of a team's delay from the Laplace transform of each robot's Markov renewal equation. One complex selected inversion
/// gives the transform at every site, and a filtered Fourier series takes it back to the time grid, two doublings at a time.
/// The work therefore grows with the factorisation, and not with the delays or with how short a link is.
/// </summary>
internal static class LaplaceLaw
{
    private const int Terms = 128, Band = 2 * DelayGrid.PerOctave;

    // The series repeats after four times the band's end, where this damping leaves e⁻¹⁸ of the function.
    private const double Damping = 9;

    public static DelayLaw For(Team team, int[] sites, ComputeThreadPool pool)
    {
        // Before this edge fewer than 1 in 64 incidents are found, so a straight line serves.
        double start = 1 / (64 * sites.Max(site => team.VisitRates[site])), move = team.Members.Max(member => member.Steady.MeanMoveTime);
        int firstBin = Math.Max(1, DelayGrid.BinOf(team.Clock == Clock.Steps ? Math.Max(start, 1) : start));
        List<double>[] atLeast = [.. sites.Select(_ => new List<double>())], error = [.. sites.Select(_ => new List<double>())];
        int[] open = [.. Enumerable.Range(0, sites.Length)];
        for (int bin = firstBin; open.Length > 0 && bin + Band <= DelayGrid.Bins; bin += Band)
        {
            double[] times = Vectors.Of(Band, k => DelayGrid.Edge(bin + k, team.Clock));
            double[][] fine = [.. open.Select(_ => Vectors.Of(Band, _ => 1))], coarse = [.. open.Select(_ => Vectors.Of(Band, _ => 1))];
            foreach (Team.Member member in team.Members)
                MultiplyIn(member, [.. open.Select(row => member.PlaceOf(sites[row]))], times, team.Clock, fine, coarse, pool);
            foreach ((int k, int row) in open.Index())
            {
                atLeast[row].AddRange(fine[k]);
                // At a corner the error halves as the terms double, so the two series differ by just the fine one's error. Twice that leaves room.
                double seen = 1e-5 + 2 * Vectors.MaxAbs(Vectors.Plus(fine[k], -1, coarse[k]));
                // Past a few moves neither series sees the ripple of single moves, which is a small part of what one move finds.
                double ripple = move * team.Robots[sites[row]] / (32 * (team.Quickest[sites[row]] + move));
                error[row].AddRange(fine[k].Select((chance, at) => seen + (times[at] > 2 * move ? ripple * chance : 0)));
            }
            open = Array.FindAll(open, row => !Spent(team, sites[row], atLeast[row][^1], Mean(row)));
        }
        return new DelayLaw(team.Clock, firstBin, [.. atLeast.Select(row => row.ToArray())],
            [.. error.Select(row => row.ToArray())], Vectors.Of(sites.Length, Mean));

        double Mean(int row) => Math.Max(0, DelayLaw.Moment(atLeast[row], firstBin, team.Clock, 1) - (team.Clock == Clock.Steps ? 0.5 : 0));
    }

    // What is left of the mean is at most the slowest robot's own mean, times the chance that all the others have missed too.
    private static bool Spent(Team team, int site, double chance, double mean) =>
        chance < 1e-4 && (team.Robots[site] == 1 || Math.Pow(chance, 1 - 1.0 / team.Robots[site]) * team.Slowest[site] <= 1e-4 * mean);

    // The coarse series has half the terms, and its greatest distance from the fine one in a band estimates the error.
    private static void MultiplyIn(Team.Member member, int[] places, double[] times, Clock clock, double[][] fine, double[][] coarse, ComputeThreadPool pool)
    {
        if (places.All(place => place < 0))
            return;
        double period = 2 * times[^1];
        ComplexScalar[] points = [.. Enumerable.Range(0, Terms).Select(k => new ComplexScalar(Damping / period, k * Math.PI / period))];
        ComplexScalar[][] transforms = new ComplexScalar[Terms][];
        ComputeThreadPool sized = pool.SizedFor(Terms * member.Shape.Cost);
        sized.Ranges(Terms, 16, (first, end) =>
        {
            SparseFactors<ComplexScalar> factors = new(member.Shape.Pattern);
            for (int k = first; k < end; k++)
                transforms[k] = Transform(member, places, points[k], factors);
        });
        double[][] fineWeights = [.. times.Select(time => Weights(time / period, Terms))],
            coarseWeights = [.. times.Select(time => Weights(time / period, Terms / 2))];

        sized.Run(places.Length, row =>
        {
            if (places[row] < 0)
                return;
            // An exponential of the same mean is taken out and put back, which leaves the series no jump at 0.
            double mean = member.Delays[places[row]] + (clock == Clock.Steps ? 0.5 : 0);
            double[] series = new double[2 * Terms];
            for (int k = 0; k < Terms; k++)
            {
                ComplexScalar rest = transforms[k][row] - ComplexScalar.Reciprocal(points[k] + ComplexScalar.From(1 / mean));
                (series[2 * k], series[2 * k + 1]) = (rest.Re / period, rest.Im / period);
            }
            for (int at = 0; at < times.Length; at++)
            {
                fine[row][at] *= Missed(fineWeights[at], times[at]);
                coarse[row][at] *= Missed(coarseWeights[at], times[at]);
            }

            double Missed(double[] weights, double time) =>
                Math.Pow(Math.Clamp(Math.Exp(-time / mean) + Vectors.Dot(weights, series), 0, 1), member.Patrol.Robots);
        });
    }

    // What the real and imaginary part of each term add at a time, given as a share of the half period.
    private static double[] Weights(double time, int terms)
    {
        double[] weights = new double[2 * terms];
        for (int k = 0; k < terms; k++)
        {
            double size = Math.Exp(Damping * time - 16 * Math.Pow((double)k / terms, 6)) * (k == 0 ? 0.5 : 1);
            (weights[2 * k], weights[2 * k + 1]) = (size * double.CosPi(k * time), -size * double.SinPi(k * time));
        }
        return weights;
    }

    // The transform of P(delay > t) at s. With G = (I − P∘exp(−sτ))⁻¹, that of the time to reach states S is G·(G on S)⁻¹·1.
    private static ComplexScalar[] Transform(Team.Member member, int[] places, ComplexScalar s, SparseFactors<ComplexScalar> factors)
    {
        ChainShape shape = member.Shape;
        ComplexScalar[] entries = factors.Entries, arrivals = new ComplexScalar[shape.Count], transforms = new ComplexScalar[places.Length];
        ComplexScalar overS = ComplexScalar.Reciprocal(s);
        Array.Clear(entries);
        foreach ((int k, Move move) in member.Patrol.Moves.Index())
        {
            ComplexScalar lost = move.Probability * OneLessDecay(move.Time * s);
            entries[shape.Pattern.Rank[move.From]] += lost;
            if (move.From != move.To)
                entries[shape.Slot[k]] = lost - ComplexScalar.From(move.Probability);
            arrivals[move.To] += member.Steady.States[move.From] / member.Steady.MeanMoveTime * (lost * overS);
        }
        factors.FactorFromRowSums();
        ComplexScalar[] reach = factors.SolveTransposed(arrivals), inverse = factors.SelectedInverse();
        int most = shape.StatesAt.Max(states => states.Length);
        ComplexScalar[] block = new ComplexScalar[most * most], ones = new ComplexScalar[most];
        for (int row = 0; row < places.Length; row++)
        {
            if (places[row] < 0)
                continue;
            int[] states = shape.StatesAt[places[row]], slots = shape.Blocks[places[row]];
            for (int k = 0; k < slots.Length; k++)
                block[k] = inverse[slots[k]];
            Array.Fill(ones, ComplexScalar.From(1), 0, states.Length);
            SmallSystem.Solve<ComplexScalar>(block, ones.AsSpan(0, states.Length));
            ComplexScalar left = ComplexScalar.From(1);
            for (int k = 0; k < states.Length; k++)
                left -= reach[states[k]] * ones[k];
            transforms[row] = left * overS;
        }
        return transforms;
    }

    // 1 − exp(−z), without cancellation for a small z.
    private static ComplexScalar OneLessDecay(ComplexScalar z)
    {
        if (z.Size < 1e-3)
            return z * (ComplexScalar.From(1) - 0.5 * z * (ComplexScalar.From(1) - 1.0 / 3 * z * (ComplexScalar.From(1) - 0.25 * z)));
        (double sin, double cos) = Math.SinCos(z.Im);
        double decay = Math.Exp(-z.Re);
        return new ComplexScalar(1 - decay * cos, decay * sin);
    }
}
