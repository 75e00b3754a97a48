namespace DdrocSwarm.Patrols;

/// <summary>Picks the model that some patrols call for. Making one solves no equations.</summary>
internal static class TeamModel
{
    public static ITeamModel For(Plan plan, CancellationToken cancellation = default) =>
        For(plan.Patrols, plan.Map, cancellation);

    public static ITeamModel For(IReadOnlyList<Patrol> patrols, SiteMap map, CancellationToken cancellation) =>
        IsSpaced(patrols)
            ? new SpacedTeam(patrols, map.Count, map.Clock)
            : new IndependentTeam(patrols, map.Count, map.Clock, cancellation);

    /// <summary>Whether the robots keep in step. Either every patrol of a plan has offsets, or none has.</summary>
    public static bool IsSpaced(IReadOnlyList<Patrol> patrols) => !patrols[0].Offsets.IsEmpty;
}
