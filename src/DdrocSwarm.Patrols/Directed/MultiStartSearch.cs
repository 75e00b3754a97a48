using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>
/// The best directed or heading chain found for one zone. Many starts race over a first stage and the best few go on.
/// The amount of work depends on the map's size and on the effort alone, never on the clock.
/// </summary>
internal sealed class MultiStartSearch(
    Zone zone, Ball ball, SearchSettings settings, ComputeThreadPool pool, ITaskRunner runner)
{
    /// <summary>Even the shortest search takes so many factorisations that each may do a tenth of the limit.</summary>
    private const int WorkMargin = 10;

    /// <summary>A wholly random start does not converge in time on a larger map.</summary>
    private const int MostSitesForRandomStarts = 100;

    /// <summary>A larger map has few starts, which share the search for tours evenly.</summary>
    private const int MostSitesForBestTour = 1000;
    private const int EvenKickDivisor = 3;

    /// <summary>Short stages cannot recover from a noisy start.</summary>
    private const double ShortSearchNoise = 0.002;

    /// <summary>Detours about double a family's work, which the budget cannot spare beyond this.</summary>
    private const double MostWorkForDetours = 2e7;

    /// <summary>A start need not be the best walk, since randomness blurs it anyway.</summary>
    private const double WalkEffort = 0.25;

    /// <summary>A walk's family is larger than a tour's, so it is tried only well within the limit on moves.</summary>
    private const int MostMovesForWalk = Limits.HeadingMoves / 20;

    /// <summary>Randomness slows a walk down, so under limits some starts are walks that keep tighter ones.</summary>
    private static readonly double[] LimitSharesForWalks = [1, 0.8, 0.6];

    /// <param name="onStage">Hears of each stage, with the worst case reached and a way to make its chain.</param>
    /// <param name="onShare">Hears about what share of the search is done.</param>
    public FoundChain Run(Action<double, Func<FoundChain?>>? onStage, Action<double> onShare)
    {
        Tours tours = new(zone.Map, pool);
        Tour tour = tours.Find(new RandomStream(settings.Seed, 0), Kicks(tours, divisor: 1), pool.Cancellation);
        TourFamily plain = new(tour, settings, withDetours: false);
        Limits.RequireWork(WorkMargin * plain.Chains.Shape.Pattern.Work);
        bool isShort = SuitsShortSearch(plain.Chains.Shape.Pattern);
        TourFamily first = isShort ? new(tour, settings, withDetours: true) : plain;
        double[]? keepsShares = AnyThatKeepsShares(first.Chains);

        double affordable = SearchSchedule.Affordable(first.Chains.Shape, settings.Effort, ball.SmoothingCost());
        SearchSchedule schedule = isShort
            ? SearchSchedule.Short(affordable)
            : SearchSchedule.Full(affordable, settings.Effort, hasShares: zone.Shares is not null);
        TourFamily[] families = pool.Map(schedule.Starts, index => index == 0 ? first : Around(TourFor(tours, index)));
        FirstStageTask[] openings = [.. families.Select(Opening)];
        if (SuitsWalk(plain.Chains))
            openings = [.. openings, .. WalkBalls().Select(each => Opening(Around(Walk(tour, each)), index: 1))];
        ChainStart[] starts = runner.Run(openings, pool, share => onShare(schedule.Done(stage: 0, share)));
        IEnumerable<ChainStart> bestOfTours = starts[..schedule.Starts].OrderBy(start => start.Rank);
        ChainStart[] finalists = [.. bestOfTours.Take(schedule.Finalists), .. starts[schedule.Starts..]];
        foreach ((int index, DescentStage stage) in schedule.Stages.Index().Skip(1))
        {
            ChainStart leader = finalists.MinBy(start => start.Merit)!;
            onStage?.Invoke(leader.Merit, () => Near(leader, default));
            LaterStageTask[] tasks = [.. finalists.Select(start => new LaterStageTask(zone, ball, start, stage))];
            finalists = runner.Run(tasks, pool, share => onShare(schedule.Done(index, share)));
        }

        // The tour itself and any chain that keeps the visit shares stand in too, so the search can only improve.
        TourFamily shortest = families.MinBy(family => TourLength(family.Chains))!;
        List<ChainStart> ends = [new(shortest, shortest.Chains.Fractions(shortest.Chains.TourUses)), .. finalists];
        if (keepsShares is not null)
            ends.Add(new ChainStart(first, keepsShares));
        FoundChain?[] chains = pool.Map(ends.Count, k => Near(ends[k], pool.Cancellation));
        // In single precision near-equals tie, and the tour, which comes first, wins.
        FoundChain best = chains.OfType<FoundChain>().MinBy(chain => (float)ball.WorstCase(chain.Delays))
            ?? throw NoneFound();
        onStage?.Invoke(ball.WorstCase(best.Delays), () => best);
        return best;

        TourFamily Around(Tour other) => new(other, settings, withDetours: isShort);

        FirstStageTask Opening(TourFamily family, int index)
        {
            RandomStream random = new(settings.Seed, 1, index);
            double noise = isShort ? ShortSearchNoise : RecipeFor(index).Noise;
            return new FirstStageTask(zone, ball, family, noise, random, schedule.Stages[0]);
        }
    }

    // States for detours gain more on a large map than long stages do. Visit shares are met only in long stages.
    private bool SuitsShortSearch(SparsePattern pattern)
    {
        bool isRandomHeading = settings is { Kind: PatrolKind.Heading, Randomness: > 0 };
        return isRandomHeading && zone.Shares is null && pattern is { IsLarge: true, Work: <= MostWorkForDetours };
    }

    private static double TourLength(ChainFamily family) => Vectors.Dot(
        family.Probabilities(family.TourUses, leaky: false), Array.ConvertAll(family.Moves, move => move.Time));

    private FoundChain? Near(ChainStart start, CancellationToken cancellation) =>
        CandidateChain.Near(start.Family.Chains, start.Fractions, zone, ball, cancellation) is { } chain
            ? new FoundChain(start.Family, chain.Fractions, chain.Patrol, chain.Delays)
            : null;

    private double[]? AnyThatKeepsShares(ChainFamily family)
    {
        if (zone.Shares is null)
            return null;
        double[] even = family.Fractions(new double[family.MoveOf.Length]);
        return new VisitShareProjection(family, zone.Shares).Project(even, pool.Cancellation) ?? throw NoneFound();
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

    private int Kicks(Tours tours, int divisor) =>
        (int)(settings.Effort * tours.Thorough / (zone.Map.Count > MostSitesForBestTour ? EvenKickDivisor : divisor));

    private Tour TourFor(Tours tours, int index)
    {
        int kicks = Kicks(tours, RecipeFor(index).KickDivisor);
        return tours.Find(new RandomStream(settings.Seed, 0, index), kicks, pool.Cancellation);
    }

    private bool SuitsWalk(ChainFamily family)
    {
        bool isUneven = ball.Limits is not null || ball.Nominal.Where(weight => weight > 0).Distinct().Skip(1).Any();
        isUneven |= zone.Map.Conditions.Detection.Distinct().Skip(1).Any();
        bool isFreeHeading = settings.Kind == PatrolKind.Heading && zone.Shares is null;
        return isUneven && isFreeHeading && family.Moves.Length <= MostMovesForWalk;
    }

    private IEnumerable<Ball> WalkBalls() =>
        ball.Limits is { } limits ? LimitSharesForWalks.Select(share => ball.WithLimits(limits.Scaled(share))) : [ball];

    // A walk that passes busy sites several times gives each of those passes a state, which no tour does.
    private Tour Walk(Tour tour, Ball walkBall) =>
        WalkSearch.Improve(tour, walkBall, settings.Seed, WalkEffort * settings.Effort, pool);

    private InputException NoneFound() => ChainFamilies.NoneFound(settings.Kind, settings.Randomness, zone);
}
