using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Cli;

/// <summary>A scenario's map, read and changed as its options ask.</summary>
/// <param name="Map">The connected map, on the chosen clock.</param>
/// <param name="Removed">The names and labels of the sites outside the largest component, if only it was kept.</param>
internal sealed record ScenarioMap(SiteMap Map, ImmutableArray<string> Removed)
{
    public static ScenarioMap Load(Scenario scenario, List<string> notes, IProgress<PlanProgress>? progress)
    {
        ScenarioMap sites = LoadUnchecked(scenario, notes, progress);
        RequireConnected(sites.Map, scenario);
        return sites;
    }

    /// <summary>The same, but the map need not be connected.</summary>
    public static ScenarioMap LoadUnchecked(Scenario scenario, List<string> notes, IProgress<PlanProgress>? progress)
    {
        SiteMap whole = Read(scenario, notes, progress);
        if (scenario.TwoWay == true)
            whole = whole.TwoWay();
        SiteMap map = scenario.LargestComponent == true ? whole.LargestComponent() : whole;
        if (map.Count < 2)
            throw scenario.Error("No two sites of the map reach each other.", "Add the links back, or use --two-way.");
        ImmutableArray<string> removed = map.Count < whole.Count ? [.. whole.Sites.Except(map.Sites)] : [];
        if (!removed.IsEmpty)
        {
            string kept = Text.Of($"{map.Count:N0} of {whole.Count:N0} sites");
            notes.Add($"Kept the largest component, {kept}, and left out {Text.Some(removed)}.");
        }
        map = OnChosenClock(map, scenario, notes);
        return new ScenarioMap(map, [.. removed, .. RemovedLabels(whole, map)]);
    }

    private static IEnumerable<string> RemovedLabels(SiteMap whole, SiteMap kept) =>
        whole.Labels.Except(kept.Labels).OfType<string>().Except(whole.Sites);

    private static SiteMap Read(Scenario scenario, List<string> notes, IProgress<PlanProgress>? progress)
    {
        if (scenario.Map is not { } source)
            throw scenario.Error("The scenario has no map.", "Set 'map' to a file, a generator, or sites and links.");
        if (scenario.Directed == true && scenario.TwoWay == true)
            notes.Add("--two-way adds the way back to every link, so --directed has no effect.");
        MapReadOptions options = new()
        {
            Speed = scenario.Speed ?? 1,
            Directed = scenario.Directed == true,
            RobotRadius = scenario.RobotRadius,
            Range = scenario.Range,
            Start = scenario.Start,
            KeepOut = scenario.KeepOut,
            Sheet = scenario.Sheet,
            Coordinates = scenario.Coordinates,
            Network = scenario.Network,
            Graph = scenario.Graph,
            VehicleType = scenario.VehicleType,
            LiftTime = scenario.LiftTime,
            Progress = progress,
        };
        return source(options, notes);
    }

    private static SiteMap OnChosenClock(SiteMap map, Scenario scenario, List<string> notes)
    {
        if (scenario.Clock is not { } clock || clock == map.Clock)
            return map;
        if (clock == Clock.Seconds)
            notes.Add("The map has no times, so every link takes one second.");
        else if (scenario.Speed is not (null or 1))
            notes.Add("The speed has no effect in steps.");
        return map.WithClock(clock);
    }

    private static void RequireConnected(SiteMap map, Scenario scenario)
    {
        try
        {
            map.RequireConnected();
        }
        catch (InputException error) when (scenario.Source is not null)
        {
            bool twoWayConnects = map.TwoWay().LargestComponent().Count == map.Count;
            string advice = twoWayConnects ? " With --two-way all of them would." : "";
            throw scenario.Error(error.Cause, error.Remedy + advice);
        }
    }
}
