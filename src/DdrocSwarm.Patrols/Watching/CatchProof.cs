using DdrocSwarm.Numerics;

namespace DdrocSwarm.Patrols;

/// <summary>
/// Bounds on the least chance that the watching intruder is met. The strike that it names is met with a chance
/// between the two.
/// </summary>
/// <param name="Lower">A chance that is never above the true one.</param>
/// <param name="Upper">A chance that is never below it.</param>
/// <param name="Patrol">The index of the patrol that he does best against.</param>
/// <param name="Site">The site that he strikes.</param>
/// <param name="Start">The state, or the index of the move, at which he starts.</param>
internal sealed record CatchProof(double Lower, double Upper, int Patrol, int Site, int Start)
{
    /// <summary>A plan states a chance within this share of the true one, or says that it could not.</summary>
    public const double Tolerance = 0.01;

    /// <summary>The most passes over a move to spend on one sweep: some ten seconds.</summary>
    public const double FullBudget = 4e9;

    public bool IsTight => Lower >= (1 - Tolerance) * Upper;

    /// <summary>
    /// The proof for patrols, given the one that answers for each site, or no list if there is only one.
    /// </summary>
    public static CatchProof Of(
        IReadOnlyList<Patrol> patrols,
        IReadOnlyList<int> owners,
        Threat threat,
        Clock clock,
        ComputeThreadPool pool,
        double budget = FullBudget,
        Action<double>? onShare = null)
    {
        List<CatchProof> proofs = [];
        MeanShare done = new(patrols.Count, onShare);
        foreach (IGrouping<int, Strike> own in threat.Strikes().GroupBy(strike => Owner(strike.Site)))
        {
            Patrol patrol = patrols[own.Key];
            CatchProof alone = ForOneRobot(patrol, [.. own], clock, pool, budget, share => done.Raise(own.Key, share));
            done.Raise(own.Key, 1);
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
        Patrol patrol,
        Strike[] strikes,
        Clock clock,
        ComputeThreadPool pool,
        double budget = FullBudget,
        Action<double>? onShare = null)
    {
        HashSet<int> visited = [.. patrol.States];
        int unvisited = Array.FindIndex(strikes, strike => !visited.Contains(strike.Site));
        if (unvisited >= 0)
            return new CatchProof(0, 0, 0, strikes[unvisited].Site, 0);
        if (!Timetable.Fits(patrol))
            return new TickRefinement(patrol, strikes, pool, budget, onShare).Run();
        Timetable timetable = new(patrol, 1, clock);
        WeakestMoment[] moments = [.. strikes.Select(strike => WeakestMoments.OnLoop(timetable, strike))];
        (Strike weakest, WeakestMoment moment) = strikes.Zip(moments).MinBy(pair => pair.Second.Chance);
        return new CatchProof(moment.Chance, moment.Chance, 0, weakest.Site, moment.Start);
    }
}
