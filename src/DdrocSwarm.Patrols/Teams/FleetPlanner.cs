using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Plans for fleets of any size on one problem. The one-robot design that all shared teams follow is made once.</summary>
internal sealed class FleetPlanner(PlanningProblem problem)
{
    /// <summary>The most multiplications to spend on a team's exact delays in steps: about half a minute.</summary>
    private const double ExactWork = 3e11;

    private Design? _solo;
    private Func<Design?>? _soFar;

    /// <summary>The plan of given chains, with the team's delays worked out from the chains themselves.</summary>
    public static Plan Assemble(PlanningProblem problem, Patrol[] patrols, PlanStatus status)
    {
        (double[] delays, double error) = new Team(patrols, problem.Map.Count, problem.Map.Clock, problem.Pool.Cancellation).Delays(ExactWork, problem.Pool);
        List<string> notes = error > 0 ? [Text.Of($"Where robots share a site, its delay comes from a time grid and is within {100 * error}%.")] : [];
        if (patrols.Any(Timetable.IsSharedLoop))
        {
            notes.Add("Robots on one fixed loop keep the spacing they start with, and these delays are the mean over random starts. "
                + "Started together they are no better than one; ddroc route spreads them out.");
        }
        return new Plan(problem.Map, problem.Ball, [.. patrols], [.. delays], status) { DelayError = error, Notes = [.. notes] };
    }

    /// <summary>The plan for a fleet, and the other kind of team if both were designed.</summary>
    public (Plan Best, Plan? Rival) For(int robots)
    {
        TeamKind? team = problem.Options.Team;
        if (robots == 1 || team == TeamKind.Shared)
            return (Shared(robots), null);
        if (team == TeamKind.Zones)
            return (Zoned(robots), null);

        Plan shared = Shared(robots), zoned;
        try
        {
            zoned = Zoned(robots);
        }
        catch (InputException error)
        {
            return (shared with { Notes = [.. shared.Notes, $"Zones were ruled out. {error.Cause}"] }, null);
        }
        return zoned.WorstCase < shared.WorstCase ? (zoned, shared) : (shared, zoned);
    }

    /// <summary>After an interruption, the plan of the best one-robot chain found, if any was.</summary>
    public Plan? Salvage() => (_solo ?? _soFar?.Invoke()) is { } design ? new FleetPlanner(problem with { Pool = ComputeThreadPool.Serial }).Shared(design, 1) : null;

    private Plan Shared(int robots) =>
        Shared(_solo ??= problem.Design([Zone.Whole(problem.Map, problem.Shares)], "designing", keep: soFar => _soFar = soFar), robots);

    private Plan Shared(Design design, int robots)
    {
        Plan plan = Described(design, [design.Patrols[0].WithRobots(robots)]);
        if (robots > 1)
            return plan with { Team = TeamKind.Shared, Saddle = [], Trace = [] };
        if (design.Bounds.Lower is not { } lower)
            return plan;
        // The certificate stands on the delays that the plan itself states.
        Bounds bounds = new(plan.WorstCase, Math.Clamp(lower, 0, plan.WorstCase));
        return plan with { LowerBound = bounds.Lower, Status = bounds.Gap <= problem.Options.Gap ? PlanStatus.Optimal : PlanStatus.Stopped };
    }

    private Plan Zoned(int robots)
    {
        if (robots > problem.Map.Count && problem.Options.Team == TeamKind.Zones)
            throw new InputException(Text.Of($"{robots:N0} robots cannot each have a zone of {problem.Map.Count:N0} sites."),
                "Use --team shared, or no more robots than sites.");
        problem.Report("cutting zones", 0, null);
        Zone[] zones = new PartitionSearch(problem, Math.Min(robots, problem.Map.Count)).Run();
        Design design = problem.Design(zones, "designing zones");
        // Robots beyond one a site double up, so that a larger fleet is never the worse for it.
        Plan plan = Described(design, [.. design.Patrols.Select((patrol, zone) => patrol.WithRobots((robots + zones.Length - 1 - zone) / zones.Length))]);
        // The bound counts only each site's owner, so it does not hold where a passing robot helps.
        bool clean = zones.All(zone => zone.Owned == zone.Sites.Length);
        return plan with
        {
            Team = TeamKind.Zones,
            Zones = [.. MapPartitioner.Owners([.. zones.Select(zone => zone.Sites[..zone.Owned])])],
            CutBound = clean && robots == zones.Length && design.Bounds.Lower is { } lower ? Math.Clamp(lower, 0, plan.WorstCase) : null,
            Trace = clean ? plan.Trace : [],
            Notes = clean ? plan.Notes : [.. plan.Notes, "Some robots pass through sites of other zones to get round their own."],
        };
    }

    private Plan Described(Design design, Patrol[] patrols) => Assemble(problem, patrols, design.Stopped ? PlanStatus.Stopped : PlanStatus.Local) with
    {
        Kind = problem.Kind,
        Randomness = problem.Kind == PatrolKind.Reversible ? null : problem.Options.Randomness,
        Saddle = [.. design.Saddle],
        Trace = [.. design.Trace],
    };
}
