namespace DdrocSwarm.Patrols;

/// <summary>The options that a plan does not record, and that its patrols must keep: stays and visit shares.</summary>
internal static class PatrolConstraints
{
    /// <summary>Far above what a design leaves of the visit shares, and above the rounding of a time.</summary>
    private const double RelativeTolerance = 1e-4;

    public static bool AreKeptBy(Plan plan, PlanOptions options)
    {
        SiteMap map = plan.Map.Under(plan.Conditions);
        double[]? shares = PlanningProblem.SharesFor(map, options);
        return plan.Patrols.All(patrol =>
            KeepsStayTime(patrol, map, options.Stay) && (shares is null || KeepsShares(patrol, shares)));
    }

    private static bool KeepsStayTime(Patrol patrol, SiteMap map, double? stay)
    {
        IEnumerable<Move> stays = patrol.Moves.Where(move => patrol.States[move.From] == patrol.States[move.To]);
        return stays.All(move =>
            stay is not null && AreClose(move.Time, Patrol.StayTime(map, patrol.States[move.From], stay)));
    }

    // In a zone the shares hold in proportion.
    private static bool KeepsShares(Patrol patrol, double[] wanted)
    {
        int[] sites = [.. patrol.States.Distinct()];
        double total = sites.Sum(site => wanted[site]);
        double[] actual = SteadyState.Of(patrol).SiteShares(patrol, wanted.Length);
        return sites.All(site => AreClose(actual[site], wanted[site] / total));
    }

    private static bool AreClose(double actual, double wanted) =>
        Math.Abs(actual - wanted) <= RelativeTolerance * wanted;
}
