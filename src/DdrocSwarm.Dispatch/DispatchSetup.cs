using System.Diagnostics;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Dispatch;

/// <summary>A plan and options that have been checked against each other. All of a run's actors share it.</summary>
internal sealed class DispatchSetup
{
    /// <summary>A vehicle leaves its dock at this charge, since the last tenth of a battery fills slowly.</summary>
    public const double FullCharge = 90;

    /// <summary>Far more than a vehicle needs to keep moving, and each one gives more of the route away.</summary>
    public const int MaxRelease = 100;

    private const string DefaultMapId = "map";

    private readonly long _startTimestamp = Stopwatch.GetTimestamp();
    private readonly double _startSeconds = (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    public DispatchSetup(Plan plan, DispatchOptions options)
    {
        Plan = plan;
        Options = options;
        SiteByName = Map.Sites.Index().ToDictionary(site => site.Item, site => site.Index);
        CheckVehicles();
        CheckSettings();
        Docks = options.Docks.Select(FindDock).ToHashSet();
    }

    public Plan Plan { get; }

    public DispatchOptions Options { get; }

    public SiteMap Map => Plan.Map;

    public IReadOnlyDictionary<string, int> SiteByName { get; }

    public IReadOnlySet<int> Docks { get; }

    public double RetrySeconds => Options.RetryInterval.TotalSeconds;

    public double LostAfterSeconds => Options.LostAfter.TotalSeconds;

    /// <summary>Seconds since 1970. They never run backwards within a run, whatever the system's clock does.</summary>
    public double Now => _startSeconds + Stopwatch.GetElapsedTime(_startTimestamp).TotalSeconds;

    /// <summary>The protocol's positions are metres, so degrees are of no use.</summary>
    public bool HasPositions => !Map.Positions.IsEmpty && !Map.Geographic;

    public string MapIdOf(int site) => Options.MapId ?? (Map.Levels.IsEmpty ? DefaultMapId : Map.Levels[site]);

    public string Topic(int robot, string name) => $"{Options.TopicPrefix}/{Options.Vehicles[robot]}/{name}";

    /// <summary>What the user must know before any vehicle moves.</summary>
    public IEnumerable<string> OpeningNotes()
    {
        // Even in zones, a vehicle crosses others' links to reach its own, a dock, or a lost vehicle's sites.
        if (Plan.Robots > 1)
        {
            yield return "The vehicles may share links. The dispatcher does no traffic control and is no safety "
                + "system: each vehicle must avoid people and other vehicles by itself.";
        }
        if (Options.Seed is not null)
            yield return "Whoever knows the seed and the plan can foresee the routes. On a real site, give no seed.";
        if (Plan.Conditions.HasDwell && Options.Action is null)
            yield return "The plan has a dwell, but a vehicle stops at a site only for an action. Add --action.";
        if (Plan.Conditions.HasMisses)
            yield return "The plan's delays allow for missed incidents. Those measured here count every visit.";
        if (!HasPositions)
            yield return "The map has no positions in metres, so the vehicles must know the nodes by their names.";
    }

    private static void Require(bool holds, string cause, string remedy)
    {
        if (!holds)
            throw new InputException(cause, remedy);
    }

    private static bool IsTopicLevel(string level) =>
        level.Length > 0 && !level.Any(letter => letter is '+' or '#' or '$' || char.IsControl(letter));

    private void CheckVehicles()
    {
        HashSet<string> seen = [];
        foreach (string name in Options.Vehicles)
        {
            Require(
                name.Split('/') is [string maker, string serial] && IsTopicLevel(maker) && IsTopicLevel(serial),
                $"{Spelling.Quote(name)} does not name a vehicle.",
                "Write MAKER/SERIAL as in its topics, without +, # or $.");
            Require(seen.Add(name), $"The vehicle {Spelling.Quote(name)} is named twice.", "Name each one once.");
        }
        Require(
            seen.Count == Plan.Robots,
            $"The plan is for {Spelling.Count(Plan.Robots, "robot")}, and there is a list of "
                + $"{Spelling.Count(seen.Count, "vehicle")}.",
            "Give --vehicle one MAKER/SERIAL for each robot, or plan again with another --robots.");
    }

    private void CheckSettings()
    {
        Require(
            Options.TopicPrefix.Split('/').All(IsTopicLevel),
            $"{Spelling.Quote(Options.TopicPrefix)} cannot begin a topic.",
            "Use levels without +, # or $, such as uagv/v2.");
        Require(
            Options.Release is >= 1 and <= MaxRelease,
            Text.Of($"{Options.Release} nodes are to be released at a time."),
            Text.Of($"Use 1 to {MaxRelease}."));
        Require(Options.Moves is null or >= 1, "The vehicles are to make no moves.", "Use at least one.");
        Require(
            Options.LowBattery is >= 0 and < FullCharge,
            Text.Of($"A battery is to be low at {Options.LowBattery}%."),
            Text.Of($"Use a charge from 0 to under {FullCharge}%, at which a vehicle leaves its dock."));
        Require(Options.LostAfter > TimeSpan.Zero, "A vehicle is to be lost at once.", "Use a time above 0.");
        Require(
            Options.MapId is null || Map.Levels.Distinct().Count() <= 1,
            "The map has several levels, and one map id cannot stand for them all.",
            "Leave out --map-id, and name each level as the vehicles name its map.");
    }

    private int FindDock(string name)
    {
        if (SiteByName.TryGetValue(name, out int site))
            return site;
        throw new InputException(
            $"The dock {Spelling.Quote(name)} is not a site; the nearest is '{Spelling.Nearest(name, Map.Sites)}'.",
            "Name a site of the plan's map.");
    }
}
