using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.ReportFormat;

namespace DdrocSwarm.Formats;

/// <summary>A map in words, before any patrol is planned on it.</summary>
internal static class MapFindings
{
    public static Summary Of(SiteMap map)
    {
        int levels = map.Levels.Distinct().Count();
        string setting = Setting(
            "the map as it was read",
            map.Clock == Clock.Steps ? "in steps" : "in seconds",
            levels > 1 ? Count(levels, "level") : null);
        return new Summary(setting, [Sites(map), Links(map), Connection(map)]);
    }

    private static Finding Sites(SiteMap map)
    {
        int waypoints = map.Count - map.GuardedCount;
        string detail = map.Weights.IsEmpty
            ? "The map gives no weights, so every site counts the same."
            : $"{Count(map.GuardedCount, "guarded site")}, and {Count(waypoints, "waypoint")} of weight 0.";
        return new Finding("Sites", Count(map.Count, "site"), detail);
    }

    private static Finding Links(SiteMap map)
    {
        int oneWay = map.Links.Count(link => map.IndexOf(link.To, link.From) < 0);
        int twoWay = (map.Links.Length - oneWay) / 2;
        string detail = Text.Of($"{twoWay:N0} two-way and {oneWay:N0} one-way.");
        if (map.Clock == Clock.Seconds && !map.Links.IsEmpty)
        {
            string shortest = Time(map.Links.Min(link => link.Time), map.Clock);
            detail += $" They take from {shortest} to {Time(map.Links.Max(link => link.Time), map.Clock)}.";
        }
        return new Finding("Links", Count(twoWay + oneWay, "link"), detail);
    }

    private static Finding Connection(SiteMap map)
    {
        const string Topic = "Can it be patrolled?";
        string[] outside = [.. map.Sites.Except(map.LargestComponent().Sites)];
        if (outside.Length == 0)
            return new Finding(Topic, "Yes", "Every site reaches every other.", Tone.Good);
        string detail = $"{Text.Some(outside)} cannot reach the rest, or cannot be reached. "
            + "Add the missing links, or use --two-way or --largest-component.";
        return new Finding(Topic, "Not as it is", detail, Tone.Bad);
    }
}
