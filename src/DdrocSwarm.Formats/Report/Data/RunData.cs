using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The data of a run's page. What there is of each site goes in columns, which keeps a city's page small.</summary>
internal static class RunData
{
    public static void Write(JsonOutput json, Plan plan, SimulationResult result)
    {
        json.Object("plan", plan, Plan);
        json.Object("result", result, (each, _) => ResultFile.Overall(each, plan, result));
        // As text, because a script's numbers cannot hold every long.
        json.Text("seed", Text.Of($"{result.Seed}"));
        json.Object("measured", result.Sites.IsEmpty ? null : result, Sites);
        json.Object("replay", result.Replay, (each, replay) => Replay(each, plan.Map, replay));
        MapData.Write(json, [plan, .. plan.Phases.Select(phase => phase.Plan)]);
    }

    private static void Plan(JsonOutput json, Plan plan)
    {
        SweepJson.Claims(json, plan);
        json.Number("kemeny", plan.Figures?.Kemeny);
        json.Number("entropyRate", plan.Figures?.EntropyRate);
        json.Objects("baselines", plan.Baselines, (each, baseline) =>
        {
            each.Text("name", baseline.Name);
            each.Number("worstCase", baseline.WorstCase);
            each.Number("nominalDelay", baseline.Nominal);
            SweepJson.Intruder(each, baseline.Intruder);
        });
        json.Objects("trace", plan.Trace, (each, bounds) =>
        {
            each.Number("upper", bounds.Upper);
            each.Number("lower", bounds.Lower);
        });
        json.Objects("phases", plan.Phases, (each, phase) =>
        {
            each.Number("start", phase.Start);
            each.Integers("robots", phase.Robots);
        });
    }

    private static void Sites(JsonOutput json, SimulationResult result)
    {
        json.Numbers("incidents", result.Sites.Select(site => (double)site.Incidents));
        json.Rounded("mean", result.Sites.Select(site => site.Delay?.Mean));
        json.Rounded("low", result.Sites.Select(site => site.Delay?.Low));
        json.Rounded("high", result.Sites.Select(site => site.Delay?.High));
        json.Rounded("agrees", result.Sites.Select(site => site.Agrees is { } agrees ? agrees ? 1 : 0 : (double?)null));
        json.Rounded("visits", result.Sites.Select(site => site.VisitShare));
        json.Rounded("idleMean", result.Sites.Select(site => site.Idleness?.Mean.Mean));
        json.Rounded("idleDeviation", result.Sites.Select(site => site.Idleness?.Deviation));
        json.Rounded("idleMaximum", result.Sites.Select(site => site.Idleness?.Maximum));
    }

    private static void Replay(JsonOutput json, SiteMap map, Replay replay)
    {
        // A robot that begins part-way through a move has no known place until its first visit, so the replay waits a little for all.
        double placed = replay.Robots.Where(visits => !visits.IsEmpty).Select(visits => visits[0].Time).Append(replay.Start).Max();
        json.Number("start", Math.Min(placed, replay.Start + (replay.End - replay.Start) / 4));
        json.Number("end", replay.End);
        json.Objects("robots", replay.Robots, (each, visits) =>
        {
            each.Integers("sites", visits.Select(visit => visit.Site));
            each.Numbers("arrived", visits.Select(visit => visit.Time));
            each.Rounded("travel", visits.Select((visit, k) =>
                k > 0 && map.IndexOf(visits[k - 1].Site, visit.Site) is >= 0 and var link ? map.Links[link].Time : 0));
        });
        json.Objects("incidents", replay.Incidents, (each, incident) =>
        {
            each.Integer("adversary", incident.Adversary);
            each.Integer("site", incident.Site);
            each.Number("appeared", incident.Appeared);
            each.Number("found", incident.Found);
        });
    }
}
