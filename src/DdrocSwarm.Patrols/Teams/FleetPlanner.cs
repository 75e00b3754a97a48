using DdrocSwarm.Numerics;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Patrols;

/// <summary>Plans for fleets of any size on one problem. An effort below 1 shortens its searches.</summary>
internal sealed class FleetPlanner(PlanningProblem problem, IPatrolDesigner designer, double effort = 1)
{
    private readonly SpacedPlanner? _spaced = problem.IsSpaced ? new SpacedPlanner(problem) : null;

    // The chain that a shared team follows depends on its size only through the chance that each robot must reach.
    private readonly Dictionary<double, Design> _sharedDesigns = [];

    // Ways to make a plan of what each design has found so far, for a problem that is not cancelled.
    private readonly List<Func<PlanningProblem, Plan?>> _soFar = [];

    /// <summary>The plan for a fleet, and the other kind of team if both were designed.</summary>
    public (Plan Best, Plan? Rival) For(int robots)
    {
        if (_spaced is not null)
            return (_spaced.For(robots), null);
        TeamKind? team = problem.Options.Team;
        if (robots == 1 || team == TeamKind.Shared)
            return (Shared(robots), null);
        if (team == TeamKind.Zones || !ThreatOptions.AllowsSharing(problem.Threat, problem.Map))
            return (Zoned(robots), null);

        Plan shared;
        Plan zoned;
        try
        {
            shared = Shared(robots);
        }
        catch (InputException error) when (problem.Options.Catch is not null)
        {
            // The whole map may be too large for a design against the intruder, and its zones not.
            zoned = Zoned(robots);
            return (zoned with { Notes = [.. zoned.Notes, $"A shared patrol was ruled out. {error.Cause}"] }, null);
        }
        try
        {
            zoned = Zoned(robots);
        }
        catch (InputException error)
        {
            return (shared with { Notes = [.. shared.Notes, $"Zones were ruled out. {error.Cause}"] }, null);
        }
        return IsBetter(zoned, shared) ? (zoned, shared) : (shared, zoned);
    }

    /// <summary>After an interruption, the best plan found, if any was. It may be for one robot of a team.</summary>
    public Plan? Salvage()
    {
        if (_spaced is not null)
            return _spaced.Salvage();
        PlanningProblem uncancelled = problem with { Pool = new ComputeThreadPool(problem.Options.Threads) };
        Plan[] plans = [.. _soFar.Select(make => make(uncancelled)?.WithCatch(uncancelled)).OfType<Plan>()];
        return plans.Length == 0 ? null : plans.Aggregate((best, plan) => IsBetter(plan, best) ? plan : best);
    }

    private bool IsBetter(Plan plan, Plan other)
    {
        if (problem.Options.Catch is not { } target)
            return plan.WorstCase < other.WorstCase;
        CatchScore score = new(plan.Catch!.Chance, plan.WorstCase);
        return score.IsBetterThan(new CatchScore(other.Catch!.Chance, other.WorstCase), target.Chance);
    }

    private Plan Shared(int robots)
    {
        CatchTarget? each = problem.Options.Catch?.SharedBy(robots);
        double key = each?.Chance ?? 0;
        if (!_sharedDesigns.TryGetValue(key, out Design? design))
        {
            // A team's delays take long to work out, so after an interruption one robot stands in where it can.
            int salvaged = each is null ? 1 : robots;
            PlanningProblem solo = problem with { Options = problem.Options with { Catch = each } };
            Plan Salvaged(PlanningProblem live, Design soFar) => SharedPlan(live, soFar, salvaged);
            design = Design(solo, [problem.WholeMap], effort, "designing", Salvaged);
            _sharedDesigns[key] = design;
        }
        return SharedPlan(problem, design, robots).WithCatch(problem, design.Chance);
    }

    private static Plan SharedPlan(PlanningProblem problem, Design design, int robots)
    {
        Plan plan = PlanAssembler.Assemble(problem, [design.Patrols[0].WithRobots(robots)], design);
        if (robots > 1)
            return plan with { Team = TeamKind.Shared, Saddle = [], Trace = [] };
        if (design.Bounds.Lower is not { } lower)
            return plan;
        // The certificate stands on the delays that the plan itself states.
        Bounds bounds = new(plan.WorstCase, Math.Clamp(lower, 0, plan.WorstCase));
        PlanStatus status = bounds.Gap <= problem.Options.Gap ? PlanStatus.Optimal : PlanStatus.Stopped;
        return plan with { LowerBound = bounds.Lower, Status = status };
    }

    private Plan Zoned(int robots)
    {
        int sites = problem.Map.Count;
        if (robots > sites && problem.Options.Team == TeamKind.Zones)
        {
            throw new InputException(
                Text.Of($"{robots:N0} robots cannot each have a zone of {sites:N0} sites."),
                "Use --team shared, or no more robots than sites.");
        }
        PartitionSearch search = new(problem, designer, Math.Min(robots, sites), effort);
        Zone[] zones = search.Run();
        Plan Salvaged(PlanningProblem live, Design soFar) => ZonedPlan(live, zones, soFar, robots);
        Design design = Design(problem, zones, search.DesignEffort, "designing zones", Salvaged);
        return ZonedPlan(problem, zones, design, robots).WithCatch(problem, design.Chance);
    }

    private static Plan ZonedPlan(PlanningProblem problem, Zone[] zones, Design design, int robots)
    {
        // Robots beyond one a site double up, so that a larger fleet is never the worse for it.
        int RobotsIn(int zone) => (robots + zones.Length - 1 - zone) / zones.Length;
        Patrol[] patrols = [.. design.Patrols.Select((patrol, zone) => patrol.WithRobots(RobotsIn(zone)))];
        Plan plan = PlanAssembler.Assemble(problem, patrols, design) with
        {
            Team = TeamKind.Zones,
            Zones = [.. MapPartitioner.Owners([.. zones.Select(zone => zone.Sites[..zone.Owned])])],
        };

        // The design's bounds count only each site's owner, so they do not hold where a passing robot helps.
        if (zones.Any(zone => zone.Owned < zone.Sites.Length))
        {
            const string Note = "Some robots pass through sites of other zones to get round their own.";
            return plan with { Trace = [], Notes = [.. plan.Notes, Note] };
        }
        if (robots == zones.Length && design.Bounds.Lower is { } lower)
            return plan with { CutBound = Math.Clamp(lower, 0, plan.WorstCase) };
        return plan;
    }

    private Design Design(
        PlanningProblem posed, Zone[] zones, double ownEffort, string stage, Func<PlanningProblem, Design, Plan> toPlan)
    {
        Func<Design?> latest = () => null;
        _soFar.Add(live => latest() is { } soFar ? toPlan(live, soFar) : null);
        int step = 0;
        problem.Report(stage, step, null);
        Design design = designer.Design(posed, zones, ownEffort, (bounds, soFar, status) =>
        {
            latest = soFar;
            // Until there is a design to hand over, only the share done moves.
            step += double.IsFinite(bounds.Upper) ? 1 : 0;
            problem.Report(stage, step, bounds, status);
        });
        latest = () => design;
        return design;
    }
}
