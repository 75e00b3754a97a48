using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The best directed or heading chain found for one zone. Many starts race over a first stage and the best few go on.
/// The amount of work depends on the map's size and on the effort alone, never on the clock.
/// </summary>
internal sealed class MultiStartSearch(
    Zone zone, Ball ball, PatrolKind kind, PlanOptions options, double effort, ComputeThreadPool pool)
{
    private const int MostStarts = 32;
    private const int LeastStarts = 2;
    private const int StartsPerFinalist = 8;

    /// <summary>Given visit shares break the landscape into many more basins, which takes more starts.</summary>
    private const int MoreStartsForShares = 4;

    private const int FirstEvaluations = 120;
    private const int LaterEvaluations = 400;
    private const int LeastEvaluations = 10;

    /// <summary>The work allowed at full effort, in about nanoseconds of one thread.</summary>
    private const double Budget = 1.5e11;

    /// <summary>A value and its gradient cost about this many factorisations.</summary>
    private const int FactorisationsPerEvaluation = 6;

    /// <summary>A further start is made only if this many evaluations can be afforded for it.</summary>
    private const int EvaluationsPerStart = 800;

    /// <summary>Even the shortest search takes so many factorisations that each may do a tenth of the limit.</summary>
    private const int WorkMargin = 10;

    /// <summary>A wholly random start does not converge in time on a larger map.</summary>
    private const int MostSitesForRandomStarts = 100;

    /// <summary>A start need not be the best walk, since randomness blurs it anyway.</summary>
    private const double WalkEffort = 0.25;

    /// <summary>A walk's family is larger than a tour's, so it is tried only well within the limit on moves.</summary>
    private const int MostMovesForWalk = Limits.HeadingMoves / 20;

    /// <summary>Randomness slows a walk down, so under limits some starts are walks that keep tighter ones.</summary>
    private static readonly double[] LimitSharesForWalks = [1, 0.8, 0.6];

    /// <summary>The smoothing of each stage, as a share of the worst case.</summary>
    public static IReadOnlyList<double> Widths { get; } = [0.03, 0.01, 0.003, 0.0005];

    /// <summary>Searches, and reports each stage with the worst case reached and a way to make its chain.</summary>
    public CandidateChain Run(Action<double, Func<CandidateChain?>>? progress)
    {
        Tours tours = new(zone.Map, pool);
        int kicks = (int)(effort * tours.Thorough);
        ChainFamily first = FamilyOf(tours.Find(new RandomStream(options.Seed, 0), kicks, pool.Cancellation));
        Limits.RequireWork(WorkMargin * first.Shape.Pattern.Work);
        double[]? keepsShares = AnyThatKeepsShares(first);

        Schedule schedule = ScheduleFor(first);
        Start[] starts = pool.Map(
            schedule.Starts, index => Begin(index == 0 ? first : null, tours, index, schedule.FirstEvaluations));
        ChainFamily shortest = starts.Select(start => start.Family).MinBy(TourLength)!;
        Start[] finalists = [.. starts.OrderBy(start => start.Rank).Take(schedule.Finalists)];
        if (SuitsWalk(first))
            finalists = [.. finalists, .. WalkBalls().Select(each => BeginFromWalk(tours, each, schedule))];
        foreach (double width in Widths.Skip(1))
        {
            Start leader = finalists.MinBy(start => start.Optimizer.Merit)!;
            progress?.Invoke(leader.Optimizer.Merit, () => Near(leader.Family, leader.Fractions, default));
            pool.Run(finalists.Length, k => finalists[k].Optimizer.RunStage(width, schedule.LaterEvaluations));
        }

        // The tour itself and any chain that keeps the visit shares stand in too, so the search can only improve.
        List<(ChainFamily Family, double[] Fractions)> ends = [(shortest, shortest.Fractions(shortest.TourUses))];
        ends.AddRange(finalists.Select(start => (start.Family, start.Fractions)));
        if (keepsShares is not null)
            ends.Add((first, keepsShares));
        CandidateChain?[] chains = pool.Map(
            ends.Count, k => Near(ends[k].Family, ends[k].Fractions, pool.Cancellation));
        // In single precision near-equals tie, and the tour, which comes first, wins.
        CandidateChain best = chains.OfType<CandidateChain>().MinBy(chain => (float)ball.WorstCase(chain.Delays))
            ?? throw NoneFound();
        progress?.Invoke(ball.WorstCase(best.Delays), () => best);
        return best;
    }

    private static double TourLength(ChainFamily family) =>
        Vectors.Dot(family.Probabilities(family.TourUses, leaky: false), family.Shape.Time);

    private CandidateChain? Near(ChainFamily family, double[] fractions, CancellationToken cancellation) =>
        CandidateChain.Near(family, fractions, zone, ball, cancellation);

    private double[]? AnyThatKeepsShares(ChainFamily family)
    {
        if (zone.Shares is null)
            return null;
        double[] even = family.Fractions(new double[family.MoveOf.Length]);
        return new VisitShareProjection(family, zone.Shares).Project(even, pool.Cancellation) ?? throw NoneFound();
    }

    private Schedule ScheduleFor(ChainFamily family)
    {
        double affordable = Budget * effort / (FactorisationsPerEvaluation * family.Shape.Cost);
        double wantedStarts = MostStarts * effort * (zone.Shares is null ? 1 : MoreStartsForShares);
        int starts = (int)Math.Max(Math.Min(wantedStarts, affordable / EvaluationsPerStart), LeastStarts);
        int finalists = Math.Max(starts / StartsPerFinalist, Math.Min(starts / 2, LeastStarts));
        int laterStages = Widths.Count - 1;
        int wanted = starts * FirstEvaluations + laterStages * finalists * LaterEvaluations;
        double share = Math.Min(1, affordable / wanted);
        int firstEvaluations = (int)(share * FirstEvaluations) + LeastEvaluations;
        int laterEvaluations = (int)(share * LaterEvaluations) + LeastEvaluations;
        return new Schedule(starts, finalists, firstEvaluations, laterEvaluations);
    }

    // Most starts add noise to a tour of their own, and the one with least noise gets the better tour.
    // Every fourth is wholly random, which suits uneven weights and given visit shares.
    private (double Noise, int KickDivisor) RecipeFor(int index) => (index % 4) switch
    {
        0 => (0.02, 8),
        1 => (0.005, 2),
        2 => (0.1, 8),
        _ => (zone.Map.Count <= MostSitesForRandomStarts ? 10 : 0.04, 8),
    };

    private Start Begin(ChainFamily? family, Tours tours, int index, int evaluations)
    {
        (double noise, int kickDivisor) = RecipeFor(index);
        int kicks = (int)(effort * tours.Thorough / kickDivisor);
        family ??= FamilyOf(tours.Find(new RandomStream(options.Seed, 0, index), kicks, pool.Cancellation));

        RandomStream random = new(options.Seed, 1, index);
        double[] weights = [.. family.TourUses];
        for (int k = 0; k < weights.Length; k++)
            weights[k] += noise * random.NextExponential();

        DelayObjective objective = new([family], [zone], [], ball);
        ChainOptimizer optimizer = new([family], [family.Fractions(weights)], objective, pool.Cancellation);
        optimizer.RunStage(Widths[0], evaluations);
        // One stage leaves the visit shares too far off to rank the starts by.
        if (zone.Shares is not null)
            optimizer.RunStage(Widths[0], evaluations);
        return new Start(family, optimizer);
    }

    private bool SuitsWalk(ChainFamily family)
    {
        bool isUneven = ball.Limits is not null || ball.Nominal.Where(weight => weight > 0).Distinct().Skip(1).Any();
        isUneven |= zone.Map.Conditions.Detection.Distinct().Skip(1).Any();
        return isUneven && kind == PatrolKind.Heading && zone.Shares is null && family.Moves.Length <= MostMovesForWalk;
    }

    private IEnumerable<Ball> WalkBalls() =>
        ball.Limits is { } limits ? LimitSharesForWalks.Select(share => ball.WithLimits(limits.Scaled(share))) : [ball];

    // A walk that passes busy sites several times gives each of those passes a state, which no tour does.
    private Start BeginFromWalk(Tours tours, Ball walkBall, Schedule schedule)
    {
        Tour tour = tours.Find(new RandomStream(options.Seed, 0), (int)(effort * tours.Thorough), pool.Cancellation);
        Tour walk = WalkSearch.Improve(tour, walkBall, options.Seed, WalkEffort * effort, pool);
        return Begin(FamilyOf(walk), tours, index: 1, schedule.FirstEvaluations);
    }

    private ChainFamily FamilyOf(Tour tour) => kind == PatrolKind.Heading
        ? ChainFamilies.Heading(tour, options.Randomness)
        : ChainFamilies.Directed(tour, options.Randomness, options.Stay);

    private InputException NoneFound() => ChainFamilies.NoneFound(kind, options.Randomness, zone);

    private sealed record Schedule(int Starts, int Finalists, int FirstEvaluations, int LaterEvaluations);

    private sealed record Start(ChainFamily Family, ChainOptimizer Optimizer)
    {
        public double[] Fractions => Optimizer.Fractions[0];

        public double Rank => double.IsNaN(Optimizer.Merit) ? double.MaxValue : Optimizer.Merit;
    }
}
