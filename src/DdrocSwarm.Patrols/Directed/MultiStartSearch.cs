using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The best directed or heading chain found for one zone. Many starts race over a first stage and the best few go on.
/// The amount of work depends on the map's size and on <paramref name="effort"/> alone, never on the clock.
/// </summary>
internal sealed class MultiStartSearch(Zone zone, Ball ball, PatrolKind kind, PlanOptions options, double effort, ComputeThreadPool pool)
{
    private const int MostStarts = 32, FirstEvaluations = 120, LaterEvaluations = 400;

    /// <summary>The work allowed at full effort, in about nanoseconds of one thread.</summary>
    private const double Budget = 1.5e11;

    public static IReadOnlyList<double> Widths { get; } = [0.03, 0.01, 0.003, 0.0005];

    /// <summary>Searches, and reports each stage with the worst case reached and a way to make a draft of it.</summary>
    public CandidateChain Run(Action<double, Func<CandidateChain?>>? progress)
    {
        Tours tours = new(zone.Map, pool);
        ChainFamily first = FamilyOf(tours.Find(new RandomStream(options.Seed, 0), (int)(effort * tours.Thorough), pool.Cancellation));
        // Even the shortest search takes hundreds of factorisations.
        Limits.RequireWork(10 * first.Shape.Pattern.Work);
        double[]? feasible = zone.Shares is null ? null
            : new VisitShareProjection(first, zone.Shares).Project(first.Shares(new double[first.MoveOf.Length]), pool.Cancellation) ?? throw NoneFound();

        double affordable = Budget * effort / (6 * first.Shape.Cost);
        // Given visit shares break the landscape into many more basins.
        double wanted = MostStarts * effort * (zone.Shares is null ? 1 : 4);
        int starts = (int)Math.Max(Math.Min(wanted, affordable / 800), 2), finalists = Math.Max(starts / 8, Math.Min(starts / 2, 2));
        double length = Math.Min(1, affordable / (starts * FirstEvaluations + 3 * finalists * LaterEvaluations));
        (ChainFamily Family, ChainOptimizer ChainOptimizer)[] runs = pool.Map(starts,
            start => Begin(start == 0 ? first : null, tours, start, (int)(length * FirstEvaluations) + 10));
        ChainFamily shortest = runs.Select(run => run.Family)
            .MinBy(family => Vectors.Dot(family.Probabilities(family.OnTour, leaky: false), family.Shape.Time))!;
        runs = [.. runs.OrderBy(run => double.IsNaN(run.ChainOptimizer.Merit) ? double.MaxValue : run.ChainOptimizer.Merit).Take(finalists)];
        foreach (double width in Widths.Skip(1))
        {
            (ChainFamily family, ChainOptimizer leader) = runs.MinBy(run => run.ChainOptimizer.Merit);
            progress?.Invoke(leader.Merit, () => CandidateChain.Near(family, leader.Shares[0], zone, ball.WorstCase, CancellationToken.None));
            pool.Run(runs.Length, k => runs[k].ChainOptimizer.Stage(width, (int)(length * LaterEvaluations) + 10));
        }

        // The tour itself and any chain that keeps the visit shares stand in too, so the search can only improve on them.
        List<(ChainFamily Family, double[] Shares)> ends = [(shortest, shortest.Shares(shortest.OnTour)),
            .. runs.Select(run => (run.Family, run.ChainOptimizer.Shares[0]))];
        if (feasible is not null)
            ends.Add((first, feasible));
        CandidateChain best = pool.Map(ends.Count, k => CandidateChain.Near(ends[k].Family, ends[k].Shares, zone, ball.WorstCase, pool.Cancellation))
            .OfType<CandidateChain>().MinBy(draft => (float)ball.WorstCase(draft.Delays)) ?? throw NoneFound();
        progress?.Invoke(ball.WorstCase(best.Delays), () => best);
        return best;
    }

    private string Name => kind == PatrolKind.Heading ? "heading" : "directed";

    // Most starts blur a tour of their own. Every fourth is wholly random, which suits uneven weights and given visit shares.
    private (ChainFamily, ChainOptimizer) Begin(ChainFamily? family, Tours tours, int start, int evaluations)
    {
        RandomStream random = new(options.Seed, 1, start);
        family ??= FamilyOf(tours.Find(new RandomStream(options.Seed, 0, start), (int)(effort * tours.Thorough / (start % 4 == 1 ? 2 : 8)), pool.Cancellation));
        double blur = (start % 4) switch { 0 => 0.02, 1 => 0.005, 2 => 0.1, _ => zone.Map.Count <= 100 ? 10 : 0.04 };
        double[] shares = family.Shares([.. family.OnTour.Select(uses => uses + blur * random.NextExponential())]);
        ChainOptimizer descent = new([(family, shares, zone.Shares)], [], ball, zone.Map.Clock, pool.Cancellation);
        descent.Stage(Widths[0], evaluations);
        if (zone.Shares is not null)
            descent.Stage(Widths[0], evaluations);
        return (family, descent);
    }

    private ChainFamily FamilyOf(Tour tour) =>
        kind == PatrolKind.Heading ? ChainFamilies.Heading(tour, options.Randomness) : ChainFamilies.Directed(tour, options.Randomness, options.Stay);

    private InputException NoneFound() => zone.Shares is null
        ? new(Text.Of($"No {Name} patrol with randomness {options.Randomness} reaches every site, because some can be reached only by turning back."),
            "Lower --randomness.")
        : new(Text.Of($"No {Name} patrol with randomness {options.Randomness} was found that keeps these visit shares on this map."),
            $"Use --visits free, {(options.Randomness > 0 ? "a lower --randomness, " : "")}or a reversible patrol with stays.");
}
