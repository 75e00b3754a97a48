using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Bounds on the least chance that the watching intruder is met. Slower moves can only lower a chance and quicker ones
/// only raise it, so rounding all times up to ticks proves a lower bound, and rounding them down an upper one.
/// The ticks are refined until the two are close.
/// </summary>
/// <param name="Lower">A chance that is never above the true one.</param>
/// <param name="Upper">A chance that is never below it.</param>
/// <param name="Patrol">The index of the patrol that he does best against.</param>
/// <param name="Site">The site that he strikes. His chance from the start below is between the bounds.</param>
/// <param name="Start">The state, or the index of the move, at which he starts.</param>
internal sealed record CatchProof(double Lower, double Upper, int Patrol, int Site, int Start)
{
    /// <summary>A plan states a chance within this share of the true one, or says that it could not.</summary>
    public const double Tolerance = 0.01;

    /// <summary>The most passes over a move to spend on one sweep: some ten seconds.</summary>
    public const double FullBudget = 4e9;

    /// <summary>
    /// Refinement aims inside the tolerance, since what the bound gives away a design must make up for.
    /// </summary>
    private const double AimedGap = Tolerance / 3;

    private const double FirstTicks = 4096;
    private const double MostTicks = 1 << 22;
    private const double LeastRefinement = 2;
    private const double MostRefinement = 16;

    public bool IsTight => Lower >= (1 - Tolerance) * Upper;

    /// <summary>The proof for a plan's team. In zones each site counts its own robot alone.</summary>
    public static CatchProof Of(Plan plan, Threat threat, ComputeThreadPool pool, double budget = FullBudget) =>
        Of(plan.Patrols, plan.Zones, threat, plan.Map.Clock, pool, budget);

    /// <summary>
    /// The proof for patrols, given the one that answers for each site, or no list if there is only one.
    /// </summary>
    public static CatchProof Of(
        IReadOnlyList<Patrol> patrols,
        IReadOnlyList<int> owners,
        Threat threat,
        Clock clock,
        ComputeThreadPool pool,
        double budget = FullBudget)
    {
        List<CatchProof> proofs = [];
        foreach (IGrouping<int, Strike> own in threat.Strikes().GroupBy(strike => Owner(strike.Site)))
        {
            Patrol patrol = patrols[own.Key];
            CatchProof alone = ForOneRobot(patrol, [.. own], clock, pool, budget);
            proofs.Add(alone with
            {
                Lower = WeakestMoments.AnyOf(patrol.Robots, alone.Lower),
                Upper = WeakestMoments.AnyOf(patrol.Robots, alone.Upper),
                Patrol = own.Key,
            });
        }
        CatchProof weakest = proofs.MinBy(proof => (proof.Upper, proof.Lower))!;
        return weakest with { Lower = proofs.Min(proof => proof.Lower) };

        int Owner(int site) => owners.Count == 0 ? 0 : owners[site];
    }

    public static CatchProof ForOneRobot(
        Patrol patrol, Strike[] strikes, Clock clock, ComputeThreadPool pool, double budget = FullBudget)
    {
        HashSet<int> visited = [.. patrol.States];
        int unvisited = Array.FindIndex(strikes, strike => !visited.Contains(strike.Site));
        if (unvisited >= 0)
            return new CatchProof(0, 0, 0, strikes[unvisited].Site, 0);
        if (!Timetable.Fits(patrol))
            return ByRefinement(patrol, strikes, pool, budget);
        Timetable timetable = new(patrol, 1, clock);
        WeakestMoment[] moments = [.. strikes.Select(strike => WeakestMoments.OnLoop(timetable, strike))];
        return Weakest(strikes, moments, moments.Min(moment => moment.Chance));
    }

    private static CatchProof ByRefinement(Patrol patrol, Strike[] strikes, ComputeThreadPool pool, double budget)
    {
        double horizon = strikes.Max(strike => strike.Time);
        double commonTick = TickGrid.CommonTick(patrol.Moves);
        double shortestMove = patrol.Moves.Min(move => move.Time);
        WeakestMoment[] lower = new WeakestMoment[strikes.Length];
        double upper = 1;
        (int Site, int Start)? atUpper = null;
        int[] unsettled = [.. Enumerable.Range(0, strikes.Length)];
        double ticks = Math.Min(FirstTicks, Affordable(strikes.Length));
        while (true)
        {
            // The common tick settles everything at once, which is worth some more ticks.
            bool isExact = horizon / commonTick <= Math.Min(MostRefinement * ticks, Affordable(unsettled.Length))
                && VisitChanceSweep.FitsInMemory(patrol, TickGrid.RoundedUp(patrol.Moves, commonTick, horizon));
            double tick = isExact ? commonTick : horizon / Math.Floor(ticks);
            TickGrid slow = TickGrid.RoundedUp(patrol.Moves, tick, horizon);
            if (!VisitChanceSweep.FitsInMemory(patrol, slow))
                break;
            foreach ((int index, WeakestMoment moment) in unsettled.Zip(Sweep(unsettled, slow)))
                lower[index] = moment.Chance >= lower[index].Chance ? moment : lower[index];
            double least = lower.Min(moment => moment.Chance);
            if (isExact)
                BoundAbove(unsettled, [.. unsettled.Select(index => lower[index])]);
            else if (tick <= shortestMove)
                BoundAboveOn(TickGrid.RoundedDown(patrol.Moves, tick, horizon));

            unsettled = [.. unsettled.Where(index => lower[index].Chance < (1 - AimedGap) * upper)];
            if (unsettled.Length == 0)
                break;
            // The gap shrinks about in proportion to the tick.
            double gap = 1 - least / upper;
            double refinement = Math.Clamp(1 + gap / AimedGap, LeastRefinement, MostRefinement);
            double finer = Math.Min(refinement * ticks, Affordable(unsettled.Length));
            if (finer < LeastRefinement * ticks)
                break;
            ticks = finer;
        }

        // The least lower bound may be merely loose, whereas the strike that gave the upper one is surely that weak.
        CatchProof proof = Weakest(strikes, lower, upper);
        return atUpper is var (site, start) ? proof with { Site = site, Start = start } : proof;

        double Affordable(int sites) => Math.Clamp(budget / VisitChanceSweep.WorkPerTick(patrol, sites), 1, MostTicks);

        WeakestMoment[] Sweep(IEnumerable<int> indices, TickGrid grid) =>
            WeakestMoments.OnGrid(patrol, [.. indices.Select(index => strikes[index])], grid, pool);

        // Any one strike bounds the least from above, so one sweep of the likeliest will do.
        void BoundAboveOn(TickGrid quick)
        {
            int[] likeliest = [.. unsettled.OrderBy(index => lower[index].Chance).Take(Vector8.Lanes)];
            BoundAbove(likeliest, Sweep(likeliest, quick));
        }

        void BoundAbove(int[] indices, WeakestMoment[] moments)
        {
            (int index, WeakestMoment moment) = indices.Zip(moments).MinBy(pair => pair.Second.Chance);
            if (moment.Chance >= upper)
                return;
            upper = moment.Chance;
            atUpper = (strikes[index].Site, moment.Start);
        }
    }

    private static CatchProof Weakest(Strike[] strikes, WeakestMoment[] lower, double upper)
    {
        int weakest = Enumerable.Range(0, strikes.Length).MinBy(index => lower[index].Chance);
        return new CatchProof(lower[weakest].Chance, upper, 0, strikes[weakest].Site, lower[weakest].Start);
    }
}
