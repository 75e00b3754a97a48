using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The members of a comparison's JSON, which its report embeds too.</summary>
internal static class CompareJson
{
    public static void Write(JsonOutput json, Plan plan, CompareResult result)
    {
        json.Integer("seed", result.Seed);
        json.Integer("replications", result.Replications);
        json.Integer("moves", result.Moves);
        json.Number("horizon", result.Horizon);
        json.Object("conditions", result, (each, _) => WriteConditions(each, plan.Map, result));
        json.Object("planned", plan, (each, _) =>
        {
            each.Number("worstCase", plan.WorstCase);
            each.Number("nominalDelay", plan.NominalDelay);
        });
        json.Objects("patrols", result.Patrols, (each, patrol) => WritePatrol(each, plan.Map, patrol));
        json.Texts("notes", result.Notes);
    }

    /// <summary>What only the page needs.</summary>
    public static void WriteReplays(JsonOutput json, Plan plan, CompareResult result)
    {
        json.Objects("replays", result.Patrols, (each, patrol) => RunData.WriteReplay(each, plan.Map, patrol.Replay!));
        json.Objects("phases", plan.Phases, (each, phase) =>
        {
            each.Number("start", phase.Start);
            each.Integers("robots", phase.Robots.Order());
        });
    }

    private static void WriteConditions(JsonOutput json, SiteMap map, CompareResult result)
    {
        json.Numbers("dwell", result.Conditions.Dwell);
        json.Numbers("detection", result.Conditions.Detection);
        json.Number("jitter", result.Conditions.Jitter);
        json.Number("batteryRun", result.Battery?.Run);
        json.Number("batteryCharge", result.Battery?.Charge);
        json.Texts("docks", result.Docks.Select(site => map.Sites[site]));
        json.Number("messageDelay", result.MessageDelay);
        json.Number("messageLoss", result.MessageLoss);
        json.Number("silence", result.Silence);
    }

    private static void WritePatrol(JsonOutput json, SiteMap map, MeasuredPatrol patrol)
    {
        json.Text("name", patrol.Name);
        WriteEstimate("worstCase", patrol.WorstCase);
        WriteEstimate("nominalDelay", patrol.NominalDelay);
        WriteEstimate("idleness", patrol.Idleness);
        json.Number("longestIdleness", patrol.LongestIdleness);
        json.Object("intruder", patrol.Strike, (each, strike) =>
        {
            each.Estimate(strike.Met);
            each.Text("site", map.Sites[strike.Site]);
            each.Number("attack", strike.Attack);
            each.Text("from", map.Sites[strike.From]);
            each.Text("to", map.Sites[strike.To]);
        });
        WriteEstimate("waitingShare", patrol.Waiting);
        WriteEstimate("chargingShare", patrol.Charging);
        json.Number("lowestCharge", patrol.LowestCharge);
        json.Texts("abandoned", patrol.Abandoned.Select(site => map.Sites[site]));

        void WriteEstimate(string key, Estimate? estimate) =>
            json.Object(key, patrol, (each, _) => each.Estimate(estimate));
    }
}
