using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Cli;

/// <summary>A scenario with its files read: all that the planner needs.</summary>
/// <param name="Map">The connected map, on the chosen clock.</param>
/// <param name="Options">What to plan for, with the first entry of each list.</param>
/// <param name="Notes">What was assumed or left out on the way.</param>
internal sealed record Problem(SiteMap Map, PlanOptions Options, ImmutableArray<string> Notes)
{
    private const double DefaultConfidence = 0.95;

    /// <summary>The sites outside the largest component, which files of weights and chains may still name.</summary>
    public ImmutableArray<string> Removed { get; private init; } = [];

    /// <summary>The values given for worst, with <c>all</c> as the number of sites; empty if there are none, as are the other lists.</summary>
    public ImmutableArray<double> Worst { get; private init; } = [];

    public ImmutableArray<double> Radius { get; private init; } = [];

    public ImmutableArray<int> Robots { get; private init; } = [];

    public ImmutableArray<double> Randomness { get; private init; } = [];

    /// <summary>The axes that were given more than one value.</summary>
    public ImmutableArray<SweepAxis> Several => [.. Enum.GetValues<SweepAxis>().Where(axis => Values(axis).Length > 1)];

    public static Problem From(Scenario scenario)
    {
        List<string> notes = [.. scenario.Notes];
        (SiteMap map, ImmutableArray<string> removed) = MapOf(scenario, notes);
        ImmutableArray<double> worst = [.. (scenario.Worst ?? []).Select(count => count == Scenario.AllSites ? map.Count : count)];
        double[] radii = Errors.At(() => scenario.PlaceOf("worst"), () => worst.Select(count => Ball.RadiusForWorst(map.Count, count)).ToArray());
        double radius = radii.Length > 0 ? radii[0] : scenario.Radius?[0] ?? PlanOptions.DefaultRadius;
        PlanOptions usual = new();
        PlanOptions options = new()
        {
            Ball = BallOf(scenario, map, radius, removed, notes),
            Kind = scenario.Patrol,
            Visits = scenario.Visits?.Weights is { } shares ? Visits.FromWeights(shares(map, notes, removed)) : scenario.Visits?.Named,
            Randomness = scenario.Randomness?[0] ?? usual.Randomness,
            Stay = scenario.Stay is { } stay ? stay.Time : usual.Stay,
            Method = scenario.Method ?? usual.Method,
            Gap = scenario.Gap ?? usual.Gap,
            Robots = scenario.Robots?[0] ?? usual.Robots,
            Team = scenario.Team,
            Attack = scenario.Attack,
            Breakdowns = scenario.Breakdowns ?? [],
            Seed = scenario.Seed ?? usual.Seed,
            Threads = scenario.Threads ?? usual.Threads,
        };
        Errors.At(() => scenario.PlaceOf("visits"), () => options.Visits?.Check(map));
        Errors.At(() => scenario.PlaceOf("breakdowns"), () => CheckBreakdowns(options.Breakdowns, scenario.Robots?.Max() ?? options.Robots));
        return new Problem(map, options, [.. notes])
        {
            Removed = removed,
            Worst = worst,
            Radius = scenario.Radius ?? [],
            Robots = scenario.Robots ?? [],
            Randomness = scenario.Randomness ?? [],
        };
    }

    /// <summary>The values given along an axis.</summary>
    public ImmutableArray<double> Values(SweepAxis axis) => axis switch
    {
        SweepAxis.Worst => Worst,
        SweepAxis.Radius => Radius,
        SweepAxis.Robots => [.. Robots.Select(robots => (double)robots)],
        _ => Randomness,
    };

    private static (SiteMap Map, ImmutableArray<string> Removed) MapOf(Scenario scenario, List<string> notes)
    {
        MapSource source =
            scenario.Map ?? throw new InputException("The scenario has no map.", "Set 'map' to a file, a generator, or sites and links.", scenario.Source);
        SiteMap whole = source(scenario.Speed ?? 1, notes);
        if (scenario.TwoWay == true)
            whole = whole.TwoWay();
        SiteMap map = scenario.LargestComponent == true ? whole.LargestComponent() : whole;
        if (map.Count < 2)
            throw new InputException("No two sites of the map reach each other.", "Add the links back, or use --two-way.", scenario.Source);
        ImmutableArray<string> removed = map.Count < whole.Count ? [.. whole.Sites.Except(map.Sites)] : [];
        if (!removed.IsEmpty)
            notes.Add(Text.Of($"Kept the largest component, {map.Count:N0} of {whole.Count:N0} sites, and left out {Text.Some(removed)}."));
        if (scenario.Clock is { } clock && clock != map.Clock)
        {
            if (clock == Clock.Seconds)
                notes.Add("The map has no times, so every link takes one second.");
            else if (scenario.Speed is not (null or 1))
                notes.Add("The speed has no effect in steps.");
            map = map.WithClock(clock);
        }
        try
        {
            map.RequireConnected();
        }
        catch (InputException error) when (scenario.Source is not null)
        {
            bool oneWayOnly = map.TwoWay().LargestComponent().Count == map.Count;
            throw new InputException(error.Cause, error.Remedy + (oneWayOnly ? " With --two-way all of them would." : ""), scenario.Source);
        }
        return (map, removed);
    }

    private static void CheckBreakdowns(ImmutableArray<Breakdown> breakdowns, int robots)
    {
        Dictionary<int, double> outUntil = [];
        foreach ((int robot, double at, double? back) in breakdowns.OrderBy(breakdown => breakdown.At))
        {
            if (robot >= robots)
            {
                throw new InputException(
                    Text.Of($"Robot {robot} breaks down, but the team has {Spelling.Count(robots, "robot")}."),
                    Text.Of($"Count them from 0 to {robots - 1}, or use --breakdowns none."));
            }
            if (at <= outUntil.GetValueOrDefault(robot))
                throw new InputException(Text.Of($"Robot {robot} breaks down at {at}, when it is out already."), "Bring it back before that.");
            outUntil[robot] = back ?? double.PositiveInfinity;
        }
    }

    private static Ball BallOf(Scenario scenario, SiteMap map, double radius, ImmutableArray<string> removed, List<string> notes)
    {
        if (scenario.History is not { } history)
        {
            if (scenario.Confidence is not null)
                notes.Add("The confidence has no effect without a history.");
            return scenario.Nominal is { } nominal ? Ball.FromWeights(nominal(map, notes, removed), radius) : Ball.FromRadius(map.Count, radius);
        }
        double confidence = scenario.Confidence ?? DefaultConfidence;
        Ball ball = Ball.FromCounts(HistoryFile.Read(history, map, notes, removed), confidence);
        notes.Add(Text.Of($"The history gives radius {ball.Radius:G4}: with {100 * confidence:G6}% confidence ")
            + "the ball holds the true distribution, if incidents are independent.");
        return ball;
    }
}
