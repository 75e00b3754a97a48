using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>A scenario with its files read: all that the planner needs.</summary>
/// <param name="Map">The connected map, on the chosen clock.</param>
/// <param name="Options">What to plan for, with the first entry of each list.</param>
/// <param name="Notes">What was assumed or left out on the way.</param>
internal sealed record Problem(SiteMap Map, PlanOptions Options, ImmutableArray<string> Notes)
{
    /// <summary>The sites outside the largest component, which files of weights and chains may still name.</summary>
    public ImmutableArray<string> Removed { get; private init; } = [];

    /// <summary>The values given for worst, with <c>all</c> as the number of sites. Any list may be empty.</summary>
    public ImmutableArray<double> Worst { get; private init; } = [];

    public ImmutableArray<double> Radius { get; private init; } = [];

    public ImmutableArray<int> Robots { get; private init; } = [];

    public ImmutableArray<double> Randomness { get; private init; } = [];

    public ImmutableArray<CatchTarget> Catch { get; private init; } = [];

    /// <summary>The axes that were given more than one value.</summary>
    public ImmutableArray<SweepAxis> Several => [.. Enum.GetValues<SweepAxis>().Where(axis => Values(axis).Length > 1)];

    public static Problem From(Scenario scenario, IProgress<PlanProgress>? progress = null) =>
        scenario.File is { } file ? file.BlameEncoding(() => Load(scenario, progress)) : Load(scenario, progress);

    /// <summary>The values given along an axis. The greatest chance is infinity.</summary>
    public ImmutableArray<double> Values(SweepAxis axis) => axis switch
    {
        SweepAxis.Worst => Worst,
        SweepAxis.Radius => Radius,
        SweepAxis.Robots => [.. Robots.Select(robots => (double)robots)],
        SweepAxis.Randomness => Randomness,
        _ => [.. Catch.Select(target => target.Chance ?? double.PositiveInfinity)],
    };

    private static Problem Load(Scenario scenario, IProgress<PlanProgress>? progress)
    {
        List<string> notes = [.. scenario.Notes];
        scenario = ScenarioIntruder.DropOverriddenCatch(scenario, notes);
        ScenarioMap sites = ScenarioMap.Load(scenario, notes, progress);
        PlanOptions options = CreateOptions(scenario, sites, notes);
        int largestTeam = scenario.Robots?.Max() ?? options.Robots;
        Errors.At(() => scenario.PlaceOf("visits"), () => options.Visits?.Check(sites.Map));
        Errors.At(() => scenario.PlaceOf("breakdowns"), () => Phases.Check(options.Breakdowns, largestTeam));
        return new Problem(sites.Map, options, [.. notes])
        {
            Removed = sites.Removed,
            Worst = ScenarioBall.WorstCounts(scenario, sites.Map),
            Radius = scenario.Radius ?? [],
            Robots = scenario.Robots ?? [],
            Randomness = scenario.Randomness ?? [],
            Catch = scenario.Catch ?? [],
        };
    }

    private static PlanOptions CreateOptions(Scenario scenario, ScenarioMap sites, List<string> notes)
    {
        PlanOptions defaults = new();
        PlanOptions options = new()
        {
            Ball = ScenarioBall.Load(scenario, sites, notes),
            Kind = scenario.Patrol,
            Memory = scenario.Memory,
            Visits = LoadVisits(scenario.Visits, sites, notes),
            Stay = scenario.Stay is { } stay ? stay.Time : defaults.Stay,
            Conditions = ScenarioConditions.Load(scenario, sites, notes, defaults.Conditions),
            Method = scenario.Method ?? defaults.Method,
            Gap = scenario.Gap ?? defaults.Gap,
            Bound = scenario.Bound,
            DelayLimits = scenario.Limits?.AtEachSite(sites, notes),
            Robots = scenario.Robots?[0] ?? defaults.Robots,
            Team = scenario.Team,
            Breakdowns = scenario.Breakdowns ?? [],
            Seed = scenario.Seed ?? defaults.Seed,
            Threads = scenario.Threads ?? defaults.Threads,
        };
        // Left unset, the randomness has a default that depends on the chance asked for.
        if (scenario.Randomness is [double randomness, ..])
            options = options with { Randomness = randomness };
        return ScenarioIntruder.AddTo(options, scenario, sites, notes);
    }

    private static Visits? LoadVisits(VisitsChoice? choice, ScenarioMap sites, List<string> notes) =>
        choice?.Weights is { } weights ? Visits.FromWeights(weights(sites.Map, notes, sites.Removed)) : choice?.Named;
}
