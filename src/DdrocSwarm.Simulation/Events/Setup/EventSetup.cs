using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>What all event-driven worlds of a run share. It holds none of the plan's delays.</summary>
internal sealed class EventSetup
{
    public EventSetup(Plan plan, EventSchedule schedule, IReadOnlyList<PatrolRule> rules)
    {
        Map = plan.Map;
        Robots = plan.Robots;
        Schedule = schedule;
        Rules = rules;
        IsGuarded = [.. Enumerable.Range(0, Map.Count).Select(plan.Ball.CanOccur)];
        Conditions = new RobotConditions
        {
            Dwell = [.. schedule.Dwell],
            Detection = [.. schedule.Detection],
            Jitter = schedule.Jitter,
        };
        MapWithDwell = Map.Under(Conditions);
        Outages = new Outages(plan);
        IEnumerable<Plan> coverPlans = schedule.CoverPlans.Select(bytes => PlanFile.FromBytes(bytes, "a cover plan"));
        Formations = new Formations(plan, coverPlans, Conditions);
        FirstRoster = new Roster(Version: 0, Formations.PostsFor([.. Enumerable.Range(0, Robots)])!);
        LongestMove = MapWithDwell.Links.Max(link => link.Time);
        MeanMove = MapWithDwell.Links.Average(link => link.Time);
        if (schedule.Docks.Length > 0)
            Docks = new DockNetwork(MapWithDwell, schedule.Docks, new(schedule.BatteryRun, schedule.BatteryCharge));
    }

    public SiteMap Map { get; }

    /// <summary>The map with each link's time raised by the dwell at its end.</summary>
    public SiteMap MapWithDwell { get; }

    public int Robots { get; }

    public EventSchedule Schedule { get; }

    public RobotConditions Conditions { get; }

    public IReadOnlyList<PatrolRule> Rules { get; }

    /// <summary>Whether an incident can fall on each site.</summary>
    public bool[] IsGuarded { get; }

    public Outages Outages { get; }

    public Formations Formations { get; }

    public Roster FirstRoster { get; }

    /// <summary>Null without batteries.</summary>
    public DockNetwork? Docks { get; }

    /// <summary>The longest usual time of a link with its dwell.</summary>
    public double LongestMove { get; }

    /// <summary>The mean of those times.</summary>
    public double MeanMove { get; }

    /// <summary>Whether the plan's robots ever get new patrols.</summary>
    public bool NeedsPlanner => Formations.Count > 1 && (Docks is not null || Outages.All.Length > 0);

    /// <summary>Whether the plan's robots have anything to say.</summary>
    public bool PlanUsesRadio => NeedsPlanner || FirstRoster.Posts.Any(post => post!.Patrol.Lap is not null);

    public Step StepAlong(int from, int to) => Step.Move(to, MapWithDwell.Links[Map.IndexOf(from, to)].Time);
}
