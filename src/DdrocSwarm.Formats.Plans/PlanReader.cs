using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats;

/// <summary>Reads a plan on a known map and ball. It checks shapes and ranges, and leaves the truth of the claims to the simulation.</summary>
internal sealed class PlanReader(SiteMap map, Ball ball)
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
        _ = root["format"];
        string[] sites = root["sites"].List(site => site.String());
        SiteMap bare = root["sites"].Locate(() => SiteMap.FromLinks(sites, [], Choice<Clock>(root["clock"])));
        ImmutableArray<double> nominal = Distribution(root["nominal"], sites.Length);
        Ball ball = Ball.FromWeights(nominal, root["radius"].NotNegative());
        ImmutableArray<Patrol> patrols = Patrols(root["patrols"], sites.Length);
        return new PlanReader(json.Root.Locate(() => Map(root, bare, patrols)), ball).Design(json.Root, patrols, nested: false);
    }

    private static SiteMap Map(JsonMembers root, SiteMap bare, ImmutableArray<Patrol> patrols)
    {
        IEnumerable<Link> links = root.Optional("links")?.List(link => new Link(
            link.Tuple(3, "[from site, to site, time]")[0].Integer(0, bare.Count - 1), link[1].Integer(0, bare.Count - 1), link[2].NotNegative()))
            ?? patrols.SelectMany(Travelled);
        Position[]? positions = root.Optional("positions")?.List(place => new Position(place.Tuple(2, "[x, y]")[0].Number(), place[1].Number()));
        return SiteMap.Create(bare.Sites, links, bare.Clock, positions, root.Optional("geographic")?.Flag() ?? false);
    }

    private static IEnumerable<Link> Travelled(Patrol patrol) =>
        patrol.Moves.Select(move => new Link(patrol.States[move.From], patrol.States[move.To], move.Time)).Where(link => link.From != link.To);

    private static ImmutableArray<Patrol> Patrols(JsonField patrols, int sites) => [.. patrols.List(patrol =>
    {
        JsonMembers members = patrol.Members();
        int[] states = members["states"].List(site => site.Integer(0, sites - 1));
        Move[] moves = members["moves"].List(move => new Move(
            move.Tuple(4, "[from state, to state, probability, time]")[0].Integer(0, states.Length - 1), move[1].Integer(0, states.Length - 1),
            move[2].NotNegative(), move[3].NotNegative()));
        return patrol.Locate(() => Patrol.FromMoves(states, moves, members["robots"].Integer(1, Limits.Robots)));
    })];

    private static ImmutableArray<T> PerSite<T>(JsonField list, int sites, Func<JsonField, T> read) => list.Length == sites
        ? [.. list.List(read)]
        : throw list.Error(Text.Of($"'{list.Key}' has {list.Length:N0} entries, and there are {sites:N0} sites."), "Give one for each site.");

    private static ImmutableArray<double> Distribution(JsonField list, int sites)
    {
        ImmutableArray<double> shares = PerSite(list, sites, share => share.NotNegative());
        return Math.Abs(shares.Sum() - 1) <= 1e-6 ? shares : throw list.Error(Text.Of($"'{list.Key}' sums to {shares.Sum()}."), "Make it sum to 1.");
    }

    private static T Choice<T>(JsonField word)
        where T : struct, Enum
    {
        string[] names = Enum.GetNames<T>();
        string text = word.String().Trim();
        string? chosen = Array.Find(names, name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        if (chosen is not null)
            return Enum.Parse<T>(chosen);
        string allowed = $"{string.Join(", ", names[..^1])} or {names[^1]}".ToLowerInvariant();
        throw word.Error($"{Spelling.Quote(text)} is not a valid value.", $"Use {allowed}.");
    }

    // What is only shown may be infinite, which is written as text.
    private static double Figure(JsonField figure) =>
        figure.Kind == JsonValueKind.String && figure.String() is "Infinity" or "-Infinity" or "NaN"
            ? double.Parse(figure.String(), CultureInfo.InvariantCulture)
            : figure.Number();

    private static double Share(JsonField share) => share.NotNegative() is <= 1 + 1e-6 and double value ? value : throw share.Expected("a number from 0 to 1");

    private Plan Design(JsonField design, ImmutableArray<Patrol> patrols, bool nested)
    {
        JsonMembers members = design.Members();
        foreach (Link link in patrols.SelectMany(Travelled))
        {
            if (map.IndexOf(link.From, link.To) < 0)
            {
                throw members["patrols"].Error(
                    $"A patrol moves from '{map.Sites[link.From]}' to '{map.Sites[link.To]}', which is not in 'links'.", "Add the link, or plan again.");
            }
        }
        ImmutableArray<double> delays = PerSite(members["delays"], map.Count, delay => delay.NotNegative());
        Plan plan = members["patrols"].Locate(() => new Plan(map, ball, patrols, delays, Choice<PlanStatus>(members["status"])));
        return plan with
        {
            Adversary = Distribution(members["adversary"], map.Count),
            WorstCase = members["worstCase"].Number(),
            LowerBound = members.Optional("lowerBound")?.Number(),
            CutBound = members.Optional("cutBound")?.Number(),
            DelayError = members.Optional("delayError") is { } error ? Share(error) : 0,
            Kind = members.Optional("kind") is { } kind ? Choice<PatrolKind>(kind) : null,
            Randomness = members.Optional("randomness") is { } randomness ? Share(randomness) : null,
            Team = members.Optional("team") is { } team ? Choice<TeamKind>(team) : null,
            Notes = [.. members.Optional("notes")?.List(note => note.String()) ?? []],
            Saddle = members.Optional("saddle") is { } saddle ? Distribution(saddle, map.Count) : [],
            Zones = members.Optional("zones") is { } zones ? PerSite(zones, map.Count, zone => zone.Integer(0, patrols.Length - 1)) : [],
            Intruder = Intruder(members),
            Baselines = [.. members.Optional("baselines")?.List(baseline => Baseline(baseline.Members())) ?? []],
            Figures = members.Optional("figures")?.Members() is { } figures
                ? new ChainFigures(PerSite(figures["stationary"], map.Count, Figure), Figure(figures["kemeny"]), Figure(figures["entropyRate"]))
                : null,
            Trace = [.. members.Optional("trace")?.List(step => new Bounds(
                Figure(step.Tuple(2, "[upper, lower]")[0]), step[1].Kind == JsonValueKind.Null ? null : Figure(step[1]))) ?? []],
            Phases = members.Optional("phases") is not { } phases ? []
                : nested ? throw phases.Error("The plan of a phase has phases of its own.", "List all phases in the outermost plan.")
                : Phases(phases, plan.Robots),
        };
    }

    private Baseline Baseline(JsonMembers baseline) =>
        new(baseline["name"].String(), Figure(baseline["worstCase"]), Figure(baseline["nominal"]), Intruder(baseline));

    private Intruder? Intruder(JsonMembers owner) => owner.Optional("intruder")?.Members() is { } intruder
        ? new Intruder(intruder["attack"].NotNegative(), Share(intruder["chance"]), Site(intruder["site"]), Site(intruder["robotAt"]))
        : null;

    private int Site(JsonField index) => index.Integer(0, map.Count - 1);

    private ImmutableArray<Phase> Phases(JsonField phases, int fleet)
    {
        double previous = 0;
        return [.. phases.List(phase =>
        {
            JsonMembers members = phase.Members();
            double start = members["start"].NotNegative();
            previous = start >= previous ? start : throw members["start"].Expected("no earlier than the start of the phase before");
            ImmutableArray<int> robots = [.. members["robots"].List(robot => robot.Integer(0, fleet - 1))];
            Plan? plan = members.Optional("plan") is { } nested ? Design(nested, Patrols(nested.Members()["patrols"], map.Count), nested: true) : null;
            return robots.Distinct().Count() == robots.Length && robots.Length == (plan?.Robots ?? 0)
                ? new Phase(start, robots, plan)
                : throw members["robots"].Expected($"the {Spelling.Count(plan?.Robots ?? 0, "different robot")} that the phase's plan is for");
        })];
    }
}
