using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The data of a run's page. The sites' figures go in columns, which keeps a city's page small.</summary>
internal static class RunData
{
    public static void Write(JsonOutput json, Plan plan, SimulationResult result)
    {
        json.Object("plan", plan, WritePlan);
        json.Object("result", result, (each, _) => ResultFile.Overall(each, plan, result));
        // As text, because a script's numbers cannot hold every long.
        json.Text("seed", Text.Of($"{result.Seed}"));
        json.Object("measured", result.Sites.IsEmpty ? null : result, WriteSites);
        json.Object("replay", result.Replay, (each, replay) => WriteReplay(each, plan.Map, replay));
        IntruderData.WriteStrikes(json, plan.Map, result);
        MapData.Write(json, [plan, .. plan.Phases.Select(phase => phase.Plan)]);
    }

    private static void WritePlan(JsonOutput json, Plan plan)
    {
        ClaimsJson.Write(json, plan);
        IntruderData.WriteCurve(json, plan);
        json.Text("memory", PlanText.Memory(plan));
        json.Objects("loops", plan.Patrols.Where(patrol => !patrol.Offsets.IsEmpty), WriteLoop);
        TransferData.Write(json, plan);
        json.Number("worstCaseWithoutLimits", plan.WorstCaseWithoutLimits);
        json.Objects("limits", plan.DelayLimits, (each, limit) =>
        {
            each.Integer("site", limit.Site);
            each.Number("limit", limit.Limit);
            each.Number("cost", limit.Cost);
        });
        json.Number("kemeny", plan.Figures?.Kemeny);
        json.Number("entropyRate", plan.Figures?.EntropyRate);
        json.Objects("baselines", plan.Baselines, (each, baseline) =>
        {
            each.Text("name", baseline.Name);
            each.Number("worstCase", baseline.WorstCase);
            each.Number("nominalDelay", baseline.Nominal);
            each.Number("chance", IntruderChance.Of(plan, baseline));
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

    private static void WriteLoop(JsonOutput json, Patrol loop)
    {
        json.Integer("sites", loop.States.Distinct().Count());
        json.Integer("start", loop.States[0]);
        json.Number("lap", new Lap(loop).Time);
        json.Rounded("offsets", loop.Offsets);
    }

    private static void WriteSites(JsonOutput json, SimulationResult result)
    {
        json.Numbers("incidents", result.Sites.Select(site => (double)site.Incidents));
        json.Rounded("mean", result.Sites.Select(site => site.Delay?.Mean));
        json.Rounded("low", result.Sites.Select(site => site.Delay?.Low));
        json.Rounded("high", result.Sites.Select(site => site.Delay?.High));
        json.Rounded("agrees", result.Sites.Select(site => OneOrZero(site.Agrees)));
        json.Rounded("visits", result.Sites.Select(site => site.VisitShare));
        json.Rounded("idleMean", result.Sites.Select(site => site.Idleness?.Mean.Mean));
        json.Rounded("idleDeviation", result.Sites.Select(site => site.Idleness?.Deviation));
        json.Rounded("idleMaximum", result.Sites.Select(site => site.Idleness?.Maximum));
    }

    private static double? OneOrZero(bool? flag) => flag switch
    {
        true => 1,
        false => 0,
        null => null,
    };

    public static void WriteReplay(JsonOutput json, SiteMap map, Replay replay)
    {
        json.Number("start", FirstMomentShown(replay));
        json.Number("end", replay.End);
        json.Objects("robots", replay.Robots, (each, visits) =>
        {
            each.Integers("sites", visits.Select(visit => visit.Site));
            each.Numbers("arrived", visits.Select(visit => visit.Time));
            each.Rounded("travel", visits.Select((visit, k) => k > 0 ? TravelTime(map, visits[k - 1], visit) : 0));
        });
        json.Objects("incidents", replay.Incidents, (each, incident) =>
        {
            each.Integer("adversary", incident.Adversary);
            each.Integer("site", incident.Site);
            each.Number("appeared", incident.Appeared);
            each.Number("found", incident.Found);
        });
    }

    // A robot that begins part-way through a move has no known place until its first visit.
    // So the replay waits for all, but for no more than a quarter of its length.
    private static double FirstMomentShown(Replay replay)
    {
        IEnumerable<double> firstVisits = replay.Robots.SelectMany(visits => visits.Take(1), (_, visit) => visit.Time);
        double allPlaced = firstVisits.Append(replay.Start).Max();
        return Math.Min(allPlaced, replay.Start + (replay.End - replay.Start) / 4);
    }

    private static double TravelTime(SiteMap map, Visit from, Visit to)
    {
        int link = map.IndexOf(from.Site, to.Site);
        return link >= 0 ? map.Links[link].Time : 0;
    }
}
