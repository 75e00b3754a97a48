using System.Collections.Immutable;
using System.Text.Json;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats;

/// <summary>
/// Reads a plan, and the plans of its phases, which share its map, ball and conditions. It checks shapes and ranges,
/// and leaves the truth of the claims to the simulation.
/// </summary>
internal sealed class PlanReader(SiteMap map, Ball ball, RobotConditions conditions)
{
    public static Plan Read(InputFile file)
    {
        const string remedy = "Give the plan.json that 'ddroc plan' writes; 'ddroc run' takes a map or a scenario.";
        if (!file.IsJsonObject)
            throw file.Error("The file is not a plan.", remedy);
        using JsonFile json = new(file, FileLimits.LargeBytes);
        JsonMembers root = json.Root.Members();
        root.RequireFormat(PlanFile.Format, "plan");
        if (!PlanFile.IsPlan([.. root.All.Select(member => member.Key)]))
            throw file.Error("The file is not a plan: it has no 'patrols'.", remedy);
        root.Require("format");

        SiteMap sites = PlanMapReader.ReadSites(root);
        ImmutableArray<double> nominal = root["nominal"].Distribution(sites.Count);
        double radius = root["radius"].NotNegative();
        BallKind kind = ReadBallKind(root);
        ImmutableArray<Patrol> patrols = PatrolReader.ReadAll(root["patrols"], sites.Count);
        SiteMap map = json.Root.Locate(() => PlanMapReader.Read(root, sites, patrols));
        Ball ball = json.Root.Locate(() => map.BallOf(kind, nominal, radius));
        PlanReader reader = new(map, ball, json.Root.Locate(() => ConditionsJson.Read(root, map)));
        Plan plan = reader.ReadDesign(root, patrols);
        return root.Optional("phases") is { } phases ? plan with { Phases = reader.ReadPhases(phases, plan) } : plan;
    }

    private static BallKind ReadBallKind(JsonMembers root)
    {
        if (root.Optional("ball") is not { } field)
            return BallKind.Ratio;
        return BallWording.KindNamed(field.String())
            ?? throw field.Expected($"one of {Text.Some(BallWording.KindNames)}");
    }

    private static double ReadDelay(JsonField delay) =>
        delay.Kind == JsonValueKind.Null ? double.PositiveInfinity : delay.NotNegative();

    private static Bounds ReadBounds(JsonField field)
    {
        JsonField bounds = field.Tuple(2, "[upper, lower]");
        double upper = bounds[0].AnyNumber();
        double? lower = bounds[1].Kind == JsonValueKind.Null ? null : bounds[1].AnyNumber();
        return new Bounds(upper, lower);
    }

    // What the outermost plan and the plan of a phase have in common.
    private Plan ReadDesign(JsonMembers members, ImmutableArray<Patrol> patrols)
    {
        RequireMovesOnLinks(members["patrols"], patrols);
        ImmutableArray<double> delays = members["delays"].PerSite(map.Count, ReadDelay);
        PlanStatus status = members["status"].Choice<PlanStatus>();
        Plan plan = members["patrols"].Locate(() => new Plan(map, ball, patrols, delays, status));
        return plan with
        {
            Conditions = conditions,
            Adversary = members["adversary"].Distribution(map.Count),
            WorstCase = members["worstCase"].Number(),
            LowerBound = members.Optional("lowerBound")?.Number(),
            AnyPatrolBound = members.Optional("anyPatrolBound")?.Number(),
            DelayLimits = members.OptionalList("limits", ReadLimit),
            WorstCaseWithoutLimits = members.Optional("worstCaseWithoutLimits")?.NotNegative(),
            CutBound = members.Optional("cutBound")?.Number(),
            DelayError = members.Optional("delayError")?.Fraction() ?? 0,
            Kind = CatchReader.ReadKind(members, plan.Memory),
            Randomness = members.Optional("randomness")?.Fraction(),
            Team = members.Optional("team")?.Choice<TeamKind>(),
            Notes = members.OptionalList("notes", note => note.String()),
            Saddle = members.Optional("saddle")?.Distribution(map.Count) ?? [],
            Zones = members.Optional("zones")?.PerSite(map.Count, zone => zone.Index(patrols.Length)) ?? [],
            Catch = CatchReader.Read(members, map.Count),
            Intruder = ReadIntruder(members),
            Baselines = members.OptionalList("baselines", ReadBaseline),
            Figures = ReadFigures(members),
            Trace = members.OptionalList("trace", ReadBounds),
        };
    }

    private void RequireMovesOnLinks(JsonField field, ImmutableArray<Patrol> patrols)
    {
        foreach (Link link in patrols.SelectMany(PatrolReader.LinksUsed))
        {
            if (map.IndexOf(link.From, link.To) >= 0)
                continue;
            throw field.Error(
                $"A patrol moves from '{map.Sites[link.From]}' to '{map.Sites[link.To]}', which is not in 'links'.",
                "Add the link, or plan again.");
        }
    }

    private ChainFigures? ReadFigures(JsonMembers owner)
    {
        if (owner.Optional("figures")?.Members() is not { } figures)
            return null;
        ImmutableArray<double> stationary = figures["stationary"].PerSite(map.Count, share => share.AnyNumber());
        return new ChainFigures(stationary, figures["kemeny"].AnyNumber(), figures["entropyRate"].AnyNumber());
    }

    private DelayLimit ReadLimit(JsonField field)
    {
        JsonMembers limit = field.Members();
        int site = limit["site"].Index(map.Count);
        return new DelayLimit(site, limit["limit"].NotNegative(), limit.Optional("cost")?.NotNegative());
    }

    private Baseline ReadBaseline(JsonField field)
    {
        JsonMembers baseline = field.Members();
        string name = baseline["name"].String();
        double worstCase = baseline["worstCase"].AnyNumber();
        double nominal = baseline["nominal"].AnyNumber();
        double? chance = baseline.Optional("catchChance")?.Fraction();
        return new Baseline(name, worstCase, nominal, ReadIntruder(baseline)) { CatchChance = chance };
    }

    private Intruder? ReadIntruder(JsonMembers owner)
    {
        if (owner.Optional("intruder")?.Members() is not { } intruder)
            return null;
        double attack = intruder["attack"].NotNegative();
        double chance = intruder["chance"].Fraction();
        int site = intruder["site"].Index(map.Count);
        int robotAt = intruder["robotAt"].Index(map.Count);
        return new Intruder(attack, chance, site, robotAt);
    }

    private ImmutableArray<Phase> ReadPhases(JsonField list, Plan first)
    {
        List<Phase> phases = [];
        foreach (JsonField field in list.Items())
        {
            double earliestStart = phases.Count == 0 ? 0 : phases[^1].Start;
            phases.Add(ReadPhase(field.Members(), earliestStart, first.Robots));
        }
        return [.. phases];
    }

    private Phase ReadPhase(JsonMembers phase, double earliestStart, int teamSize)
    {
        double start = phase["start"].NotNegative();
        if (start < earliestStart)
            throw phase["start"].Expected("no earlier than the start of the phase before");
        ImmutableArray<int> robots = [.. phase["robots"].List(robot => robot.Index(teamSize))];
        Plan? plan = phase.Optional("plan") is { } nested ? ReadPhasePlan(nested.Members()) : null;
        int needed = plan?.Robots ?? 0;
        if (robots.Length != needed || robots.Distinct().Count() != needed)
        {
            string expected = Spelling.Count(needed, "different robot");
            throw phase["robots"].Expected($"the {expected} that the phase's plan is for");
        }
        return new Phase(start, robots, plan);
    }

    private Plan ReadPhasePlan(JsonMembers members)
    {
        Plan plan = ReadDesign(members, PatrolReader.ReadAll(members["patrols"], map.Count));
        if (members.Optional("phases") is { } phases)
            throw phases.Error("The plan of a phase has phases of its own.", "List all phases in the outermost plan.");
        return plan;
    }
}
