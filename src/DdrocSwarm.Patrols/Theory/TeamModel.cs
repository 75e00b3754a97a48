namespace DdrocSwarm.Patrols;

/// <summary>Picks the model that some patrols call for. Making one solves no equations.</summary>
internal static class TeamModel
{
    public static ITeamModel For(Plan plan, CancellationToken cancellation = default) =>
        For(plan.Patrols, plan.Map, plan.Conditions, cancellation);

    /// <summary>The model under the map's own conditions.</summary>
    public static ITeamModel For(IReadOnlyList<Patrol> patrols, SiteMap map, CancellationToken cancellation) =>
        For(patrols, map, map.Conditions, cancellation);

    /// <summary>Whether the robots keep in step. Either every patrol of a plan has offsets, or none has.</summary>
    public static bool IsSpaced(IReadOnlyList<Patrol> patrols) => !patrols[0].Offsets.IsEmpty;

    /// <summary>Whether the delays depend on the offsets, because spaced robots share a site.</summary>
    public static bool MustKeepStep(IReadOnlyList<Patrol> patrols)
    {
        if (!IsSpaced(patrols))
            return false;
        int[] sites = [.. patrols.SelectMany(patrol => patrol.States.Distinct())];
        return patrols.Any(patrol => patrol.Robots > 1) || sites.Distinct().Count() < sites.Length;
    }

    // A timetable cannot tell how delays are distributed under jitter, and robots that share no site need none.
    private static ITeamModel For(
        IReadOnlyList<Patrol> patrols, SiteMap map, RobotConditions conditions, CancellationToken cancellation)
    {
        bool hasTimetable = conditions.Jitter > 0 ? MustKeepStep(patrols) : IsSpaced(patrols);
        return hasTimetable
            ? new SpacedTeam(patrols, map.Count, map.Clock, conditions)
            : new IndependentTeam(patrols, map.Count, map.Clock, conditions, cancellation);
    }
}
