using DdrocSwarm.Patrols;
using static DdrocSwarm.Formats.RmfFields;

namespace DdrocSwarm.Formats;

/// <summary>Makes a map of an Open-RMF building, or of a navigation graph that was generated from one.</summary>
internal static class RmfReader
{
    public static bool Recognises(MapInput input) => input.YamlKeys.Contains("levels");

    public static MapBuilder Read(MapInput input)
    {
        YamlField root = YamlFile.Read(input.File);
        List<YamlField> written = root["levels"].Members();
        bool isNavigationGraph = written.SelectMany(level => ItemsOf(level, "vertices")).Any(IsNavigationVertex);
        if (isNavigationGraph && input.Options.Graph is not null)
            input.Notes.Add("--graph has no effect on a navigation graph, which is that of one fleet already.");
        RmfBuilding? building = isNavigationGraph ? null : new RmfBuilding(root, input);
        RmfLevel[] levels = building?.Levels() ?? [.. written.Select(NavigationLevel)];

        MapBuilder builder = new() { Measure = Measure.Metres, Geographic = building?.Geographic ?? false };
        List<Cabin> cabins = AddLevels(levels, builder);
        AddRides(cabins, builder, input);
        IEnumerable<string> unused = levels.SelectMany(level => level.Lanes).SelectMany(UnusedParameters);
        bool hasDoors = written.Any(level => ItemsOf(level, "doors").Count > 0);
        UnusedData.Note("Properties", hasDoors ? unused.Append("doors") : unused, input, "They add no time.");
        return builder;
    }

    private static RmfLevel NavigationLevel(YamlField level)
    {
        RmfWaypoint[] waypoints = [.. ItemsOf(level, "vertices").Select(Waypoint)];
        RmfLane[] lanes = [.. ItemsOf(level, "lanes").Select(lane => Lane(lane, waypoints.Length, vertex => vertex))];
        return new RmfLevel(level.Key, waypoints, lanes);

        static RmfWaypoint Waypoint(YamlField vertex) => new(
            Parameter(vertex, "name")?.String() ?? "",
            new Position(vertex[0].Number(), vertex[1].Number()),
            Parameter(vertex, "lift")?.String());
    }

    // Returns the sites that are in lifts.
    private static List<Cabin> AddLevels(RmfLevel[] levels, MapBuilder builder)
    {
        Dictionary<string, int> uses =
            levels.SelectMany(level => level.Waypoints).CountBy(waypoint => waypoint.Name).ToDictionary();
        List<Cabin> cabins = [];
        foreach (RmfLevel level in levels)
        {
            int[] sites = new int[level.Waypoints.Length];
            foreach ((int index, RmfWaypoint waypoint) in level.Waypoints.Index())
            {
                bool hasOwnName = !string.IsNullOrWhiteSpace(waypoint.Name) && uses[waypoint.Name] == 1;
                string name = hasOwnName ? waypoint.Name : Text.Of($"{level.Name}_{index}");
                sites[index] = builder.Add(name, waypoint.Position, waypoint.Name, level.Name);
                if (waypoint.Lift is { Length: > 0 } lift)
                    cabins.Add(new Cabin(lift, sites[index], level.Name));
            }
            foreach (RmfLane lane in level.Lanes)
            {
                (int from, int to) = (sites[lane.From], sites[lane.To]);
                double metres = builder.Distance(from, to).GetValueOrDefault();
                lane.Field.Locate(() => builder.Link(from, to, metres, lane.TwoWay, lane.SpeedLimit));
            }
        }
        return cabins;
    }

    private static void AddRides(List<Cabin> cabins, MapBuilder builder, MapInput input)
    {
        List<string> lifts = [];
        foreach (IGrouping<string, Cabin> stops in cabins.GroupBy(cabin => cabin.Lift))
        {
            foreach ((_, int from, string level) in stops)
            {
                foreach ((_, int to, _) in stops.Where(stop => stop.Level != level))
                    builder.TimedLink(from, to, input.Options.RideTime, twoWay: false);
            }
            if (stops.DistinctBy(stop => stop.Level).Count() > 1)
                lifts.Add(stops.Key);
        }
        input.Options.NoteRides(lifts.Count > 0 ? $"A ride in {Text.Some(lifts)}" : null, input.Notes);
    }

    private sealed record Cabin(string Lift, int Site, string Level);
}
