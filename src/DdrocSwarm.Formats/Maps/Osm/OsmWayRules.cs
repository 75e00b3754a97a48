namespace DdrocSwarm.Formats;

/// <summary>Decides from a way's tags whether, and which ways, it may be travelled.</summary>
internal static class OsmWayRules
{
    private static readonly string[] Roads =
    [
        "trunk", "trunk_link", "primary", "primary_link", "secondary", "secondary_link", "tertiary", "tertiary_link",
        "unclassified", "residential", "living_street", "service", "road",
    ];

    private static readonly string[] Motorways = ["motorway", "motorway_link"];
    private static readonly string[] Footways = ["footway", "path", "pedestrian", "steps", "corridor", "track"];

    // Open to a kind of traffic only where its own tag says so.
    private static readonly string[] OpenIfTagged = ["cycleway", "bridleway", "busway", "track", "pedestrian"];

    // The most specific tag wins.
    private static readonly string[] WalkingAccess = ["foot", "access"];
    private static readonly string[] DrivingAccess = ["motorcar", "motor_vehicle", "vehicle", "access"];

    public static Direction DirectionOf(Dictionary<string, string> tags, StreetNetwork network)
    {
        if (!tags.TryGetValue("highway", out string? highway) || tags.GetValueOrDefault("area") == "yes")
            return Direction.None;
        bool walks = network == StreetNetwork.Walk;
        string? accessKey = Array.Find(walks ? WalkingAccess : DrivingAccess, tags.ContainsKey);
        // Private ways stay, since a patrol works for their owner.
        if (accessKey is not null && tags[accessKey] is "no" or "use_sidepath")
            return Direction.None;
        bool isUsual = Roads.Contains(highway) || (walks ? Footways : Motorways).Contains(highway);
        bool isOpened = OpenIfTagged.Contains(highway) && accessKey is not (null or "access");
        if (!isUsual && !isOpened)
            return Direction.None;
        if (walks)
            return FromOneWayTag(tags.GetValueOrDefault("oneway:foot")) ?? Direction.Both;
        bool isImplied = highway == "motorway" || tags.GetValueOrDefault("junction") is "roundabout" or "circular";
        return FromOneWayTag(tags.GetValueOrDefault("oneway")) ?? (isImplied ? Direction.Forward : Direction.Both);
    }

    private static Direction? FromOneWayTag(string? value) => value switch
    {
        "yes" or "true" or "1" => Direction.Forward,
        "-1" or "reverse" => Direction.Backward,
        "no" or "false" or "0" or "alternating" => Direction.Both,
        // Its direction changes with the time of day, so a patrol can count on neither.
        "reversible" => Direction.None,
        _ => null,
    };
}
