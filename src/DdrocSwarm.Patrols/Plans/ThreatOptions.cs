using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Checks the options that describe the watching intruder, and settles what they leave open.</summary>
internal static class ThreatOptions
{
    /// <summary>
    /// The intruder against whom the plan must state a proved chance; null if no option asks for one.
    /// </summary>
    public static Threat? Settle(SiteMap map, Ball ball, PlanOptions options, List<string> notes)
    {
        if (options.Catch is null && options.Watch is null && options.AttackTimes is null)
            return null;
        if (options.Conditions.Jitter > 0)
        {
            throw new InputException(
                "No chance of meeting the intruder can be proved under jitter, since the proof needs fixed times.",
                "Leave out --jitter, and lower --speed for a margin. Or plan for the delay alone: use --catch none, "
                    + "and no --watch or file of attack times.");
        }
        IReadOnlyList<double?> given = GivenTimes(map, options);
        WatchKind watch = options.Watch ?? WatchKind.Departure;
        Threat threat = new(watch, [.. Guarded(given, ball)]) { Conditions = options.Conditions };
        if (threat.Attack.All(time => time is null))
        {
            throw new InputException(
                "No site has both an attack time and a nominal weight above 0, so the intruder has no target.",
                "Give an attack time to a site where incidents can fall.");
        }
        string[] spared = [.. map.Sites.Where((_, site) => given[site] is not null && threat.Attack[site] is null)];
        if (spared.Length > 0 && options.AttackTimes is not null)
            notes.Add($"The attack time of {Text.Some(spared)} is not used: no site of weight 0 is attacked.");
        if (options is { Team: TeamKind.Shared, Robots: > 1 })
            RequireSharing(threat, map);
        return threat;
    }

    /// <summary>The time that he needs at each site for a plan's <see cref="Intruder"/>.</summary>
    public static IReadOnlyList<double?> AttackTimes(PlanningProblem problem, double worstCase)
    {
        if (problem.Threat is { } threat)
            return threat.Attack;
        double attack = problem.Options.Attack ?? worstCase;
        return [.. Guarded([.. Enumerable.Repeat<double?>(attack, problem.Map.Count)], problem.Ball)];
    }

    /// <summary>In seconds, when one robot of a shared team arrives the others are already on their links.</summary>
    public static bool AllowsSharing(Threat? threat, SiteMap map) =>
        threat?.Watch != WatchKind.Arrival || map.Clock == Clock.Steps;

    public static void RequireSharing(Threat? threat, SiteMap map)
    {
        if (AllowsSharing(threat, map))
            return;
        throw new InputException(
            "In seconds, robots that share a patrol never all arrive at once, so an intruder always sees which links "
                + "some of them have taken.",
            "Use --watch departure, or give each robot a zone of its own.");
    }

    private static IEnumerable<double?> Guarded(IReadOnlyList<double?> times, Ball ball) =>
        times.Select((time, site) => ball.CanOccur(site) ? time : null);

    private static IReadOnlyList<double?> GivenTimes(SiteMap map, PlanOptions options)
    {
        if (options.AttackTimes is not { } times)
        {
            double attack = options.Attack ?? throw new InputException(
                "The chance of meeting an intruder depends on how long he needs, and no attack time is given.",
                "Add --attack with a time, or with a file of times by site.");
            return [.. Enumerable.Repeat<double?>(attack, map.Count)];
        }
        if (options.Attack is not null)
            throw new InputException("There is both one attack time and a time for each site.", "Give one of them.");
        if (times.Count != map.Count)
        {
            throw new InputException(
                Text.Of($"There are {times.Count} attack times for {map.Count} sites."),
                "Give one for each site, or null where he does not attack.");
        }
        foreach ((int site, double? time) in times.Index())
        {
            if (time is not (null or (> 0 and < double.PositiveInfinity)))
            {
                throw new InputException(
                    Text.Of($"The attack time at '{map.Sites[site]}' is {time}."), "Use a finite time above 0.");
            }
        }
        return times;
    }
}
