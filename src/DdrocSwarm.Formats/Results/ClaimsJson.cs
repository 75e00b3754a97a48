using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats;

/// <summary>What a plan claims as a whole, without its chains and sites, for sweeps and for the report.</summary>
internal static class ClaimsJson
{
    public static void Write(JsonOutput json, Plan plan)
    {
        json.Text("status", JsonOutput.EnumName(plan.Status));
        json.Number("worstCase", plan.WorstCase);
        json.Number("lowerBound", plan.LowerBound);
        json.Number("anyPatrolBound", plan.AnyPatrolBound);
        json.Number("cutBound", plan.CutBound);
        json.Number("nominalDelay", plan.NominalDelay);
        json.Number("delayError", plan.DelayError);
        if (plan.Ball.Kind != BallKind.Ratio)
            json.Text("ball", plan.Ball.Kind.Name());
        json.Number("radius", plan.Ball.Radius);
        json.Text("kind", JsonOutput.EnumName(plan.Kind));
        json.Number("randomness", plan.Randomness);
        json.Integer("robots", plan.Robots);
        json.Text("team", JsonOutput.EnumName(plan.Team));
        WriteIntruder(json, plan.Intruder);
        json.Texts("notes", plan.Notes);
    }

    private static void WriteIntruder(JsonOutput json, Intruder? intruder)
    {
        json.Object("intruder", intruder, (each, strike) =>
        {
            each.Number("attack", strike.Attack);
            each.Number("chance", strike.Chance);
            each.Integer("site", strike.Site);
            each.Integer("robotAt", strike.RobotAt);
        });
    }
}
