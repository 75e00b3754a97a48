using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Cli;

/// <summary>Gives a weight for each site, once the map and the sites removed from it are known.</summary>
internal delegate double[] WeightsSource(SiteMap map, ICollection<string> notes, IReadOnlyCollection<string> removed);

/// <summary>The ways in which a scenario can give weights.</summary>
internal static class WeightsSources
{
    /// <summary>The same weight for every site but the map's waypoints.</summary>
    public static WeightsSource Uniform { get; } = (map, _, _) => map.Weights.IsEmpty
        ? [.. Weights.Uniform(map.Count)]
        : [.. map.Weights.Select(weight => weight > 0 ? 1.0 : 0.0)];

    public static WeightsSource File(string path) =>
        (map, notes, removed) => WeightsFile.Read(path, map, notes, removed);

    /// <summary>An object of names and weights in the scenario itself.</summary>
    public static WeightsSource FromJson(JsonField value)
    {
        // The scenario's JSON is closed by the time that the map is known, so all of it is read now.
        NamedValue[] weights = WeightsFile.FromJson(value);
        string place = value.Place;
        string source = $"the scenario's '{value.Key}'";
        return (map, notes, removed) => WeightsFile.Arrange(weights, new SiteNames(map, removed), place, source, notes);
    }
}
