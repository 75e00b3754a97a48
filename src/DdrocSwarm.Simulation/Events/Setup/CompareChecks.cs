using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Refuses the options of a comparison that are out of range, or do not fit the map.</summary>
internal static class CompareChecks
{
    /// <summary>Each half of the replications needs two for a spread.</summary>
    private const int FewestReplications = 4;

    /// <summary>Everyone hears everyone, so a move costs in proportion to the team.</summary>
    private const int MostRobots = 256;

    /// <summary>The ways between docks take the cube of their number to find.</summary>
    private const int MostDocks = 64;

    /// <summary>All that can be checked before there is a plan.</summary>
    public static void Check(CompareOptions options, SiteMap map, int robots)
    {
        if (options.Replications < FewestReplications)
        {
            throw new InputException(
                "Half of the replications choose the worst case and half measure it, so these are too few.",
                Text.Of($"Use at least {FewestReplications} replications."));
        }
        SimulationOptions shared = new()
        {
            Precision = options.Precision,
            Horizon = options.Horizon,
            Threads = options.Threads,
            Checkpoint = options.Checkpoint,
            Resume = options.Resume,
        };
        shared.Check(map.Count);
        Limits.Require(robots, MostRobots, "robots in an event-driven world");
        options.Conditions?.Check(map);
        CheckRadio(options);
        CheckBattery(options, map);
        CheckRules(options);
        CheckAttack(options, map);
    }

    private static bool IsTime(double time) => time is > 0 and <= Limits.Time;

    private static void CheckRadio(CompareOptions options)
    {
        if (options.MessageLoss is not (>= 0 and <= 1))
            throw new InputException(Text.Of($"The message loss is {options.MessageLoss}."), "Use from 0 to 1.");
        if (options.MessageDelay is not (>= 0 and <= Limits.Time) || !IsTime(options.Silence ?? 1))
        {
            throw new InputException(
                "The message delay or the silence is out of range.",
                Text.Of($"Use times up to {Limits.Time:N0}. The delay may be 0, and the silence may not."));
        }
    }

    private static void CheckBattery(CompareOptions options, SiteMap map)
    {
        if (options.Battery is null != options.Docks.IsEmpty)
        {
            throw new InputException(
                "A battery needs a dock, and a dock is of no use without one.",
                "Give both --battery RUN:CHARGE and --dock SITE, or neither.");
        }
        if (options.Battery is { } battery && !(IsTime(battery.Run) && IsTime(battery.Charge)))
        {
            throw new InputException(
                Text.Of($"The battery lasts {battery.Run} and charges in {battery.Charge}."),
                Text.Of($"Use times above 0 and up to {Limits.Time:N0}."));
        }
        Limits.Require(options.Docks.Length, MostDocks, "docks");
        string[] unknown = [.. options.Docks.Except(map.Sites)];
        if (unknown.Length > 0)
            throw new InputException($"The map has no site {Text.Some(unknown)}.", "Put each dock at a site.");
    }

    private static void CheckRules(CompareOptions options)
    {
        string[] names = [MeasuredPatrol.PlanName, .. options.Rules.Select(rule => rule.Name)];
        if (names.Any(string.IsNullOrWhiteSpace) || names.Distinct().Count() < names.Length)
            throw new InputException("A rule's name is empty or taken.", "Give each its own, other than 'plan'.");
    }

    private static void CheckAttack(CompareOptions options, SiteMap map)
    {
        if (options.Attack.IsEmpty)
            return;
        if (options.Attack.Length != map.Count || !options.Attack.All(time => IsTime(time ?? 1)))
        {
            throw new InputException(
                "The attack times do not fit the map.",
                Text.Of($"Give each site a time above 0 and up to {Limits.Time:N0}, or none."));
        }
    }
}
