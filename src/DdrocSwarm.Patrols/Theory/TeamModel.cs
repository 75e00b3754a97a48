namespace DdrocSwarm.Patrols;

/// <summary>Picks the model that some patrols call for. Making one is cheap: it works on first use.</summary>
internal static class TeamModel
{
    public static ITeamModel For(Plan plan, CancellationToken cancellation = default) =>
        For(plan.Patrols, plan.Map, cancellation);

    public static ITeamModel For(IReadOnlyList<Patrol> patrols, SiteMap map, CancellationToken cancellation) =>
        new IndependentTeam(patrols, map.Count, map.Clock, cancellation);
}
