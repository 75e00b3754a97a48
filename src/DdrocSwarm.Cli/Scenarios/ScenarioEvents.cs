using System.Collections.Immutable;
using DdrocSwarm.Formats;
using DdrocSwarm.Simulation;

namespace DdrocSwarm.Cli;

/// <summary>Settles what a scenario asks of an event-driven world.</summary>
internal static class ScenarioEvents
{
    /// <summary>The options for measuring a plan alone, under the dwell, detection and jitter of its design.</summary>
    public static CompareOptions Load(Scenario scenario, ScenarioMap sites, List<string> notes)
    {
        CompareOptions usual = new();
        return new CompareOptions
        {
            Rules = [],
            Battery = scenario.Battery,
            Docks = Docks(scenario, sites, notes),
            MessageDelay = scenario.MessageDelay ?? usual.MessageDelay,
            MessageLoss = scenario.MessageLoss ?? usual.MessageLoss,
            Silence = scenario.Silence,
            Seed = scenario.Seed ?? usual.Seed,
            Precision = scenario.Precision ?? usual.Precision,
            Replications = scenario.Replications,
            Horizon = scenario.Horizon,
            Threads = scenario.Threads ?? usual.Threads,
        };
    }

    public static ImmutableArray<double?> Attack(Scenario scenario, ScenarioMap sites, List<string> notes) =>
        scenario.Attack is { } attack
            ? [.. attack.BySite?.Invoke(sites, notes) ?? Enumerable.Repeat(attack.ForAll, sites.Map.Count)]
            : [];

    private static ImmutableArray<string> Docks(Scenario scenario, ScenarioMap sites, List<string> notes)
    {
        if (scenario.Dock is not { } typed)
            return [];
        SiteNames names = new(sites.Map, sites.Removed);
        int?[] found = [.. typed.Select(name => names.Find(name, () => scenario.PlaceOf("dock") ?? "dock"))];
        names.Report("the docks", "dock", notes, remedy: "Put each dock at a site.");
        return [.. found.OfType<int>().Select(site => sites.Map.Sites[site])];
    }
}
