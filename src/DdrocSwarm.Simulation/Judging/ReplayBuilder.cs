using System.Collections.Immutable;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Simulation;

/// <summary>Turns what the first replication recorded into a replay on the plan's own time.</summary>
internal static class ReplayBuilder
{
    public static Replay Build(Recording recording, Schedule schedule, int robots)
    {
        double lead = schedule.Lead;
        ILookup<int, Visit> visits =
            recording.Visits.ToLookup(visit => visit.Who, visit => new Visit(visit.Time - lead, visit.Site));
        IEnumerable<int> shown = Enumerable.Range(0, Math.Min(robots, Schedule.ReplayRobots));
        IEnumerable<Sighting> incidents = recording.Incidents
            .OrderBy(incident => incident.Time)
            .Select(incident => new Sighting(incident.Who, incident.Site, incident.Time - lead, incident.Found - lead));
        return new Replay(
            schedule.ReplayStart - lead,
            schedule.ReplayEnd - lead,
            [.. shown.Select(robot => visits[robot].ToImmutableArray())],
            [.. incidents]);
    }
}
