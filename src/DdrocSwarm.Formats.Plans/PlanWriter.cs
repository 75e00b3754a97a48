using System.Text.Json;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;

namespace DdrocSwarm.Formats;

/// <summary>Lays a plan out for reading: the summary first, and each move and link on a line of its own.</summary>
internal sealed class PlanWriter(CompactJsonWriter json)
{
    public static void Write(Plan plan, Stream stream)
    {
        using (Utf8JsonWriter writer = new(stream, CompactJsonWriter.Layout))
        {
            writer.WriteStartObject();
            new PlanWriter(new CompactJsonWriter(writer)).WritePlan(plan);
            writer.WriteEndObject();
        }
        stream.WriteByte((byte)'\n');
    }

    private static string MoveRow(Move move) => Text.Of($"[{move.From}, {move.To}, {move.Probability}, {move.Time}]");

    private static string LinkRow(Link link) => Text.Of($"[{link.From}, {link.To}, {link.Time}]");

    private static string PositionRow(Position position) => Text.Of($"[{position.X}, {position.Y}]");

    private static string BoundsRow(Bounds bounds) =>
        $"[{CompactJsonWriter.Format(bounds.Upper)}, {CompactJsonWriter.Format(bounds.Lower)}]";

    private void WritePlan(Plan plan)
    {
        SiteMap map = plan.Map;
        json.Integer("format", PlanFile.FormatOf(plan));
        json.Choice("clock", map.Clock);
        WriteSummary(plan);
        json.Names("sites", map.Sites);
        json.Numbers("nominal", plan.Ball.Nominal);
        if (plan.Ball.Kind != BallKind.Ratio)
            json.String("ball", plan.Ball.Kind.Name());
        json.Number("radius", plan.Ball.Radius);
        ConditionsJson.Write(json, plan.Conditions, map.Count);
        WriteDesign(plan);
        json.Rows("links", map.Links.Select(LinkRow));
        if (!map.Positions.IsEmpty)
            json.Rows("positions", map.Positions.Select(PositionRow));
        json.Flag("geographic", map.Geographic);
        if (!map.Levels.IsEmpty)
            json.Names("levels", map.Levels);
        BackgroundJson.Write(json, map.Background);
    }

    private void WriteSummary(Plan plan)
    {
        json.Choice("status", plan.Status);
        json.Number("worstCase", plan.WorstCase);
        json.NumberOrNull("lowerBound", plan.LowerBound);
        json.NumberOrNull("anyPatrolBound", plan.AnyPatrolBound);
        json.Number("cutBound", plan.CutBound);
        if (plan.DelayError != 0)
            json.Number("delayError", plan.DelayError);
        // The first readers of format 1 refuse a kind that they do not know, but skip a field.
        if (plan.Kind == PatrolKind.Memory)
            json.Integer("memory", plan.Memory);
        else
            json.Choice("kind", plan.Kind);
        json.Number("randomness", plan.Randomness);
        json.Choice("team", plan.Team);
        json.Sentences("notes", plan.Notes);
    }

    private void WriteDesign(Plan plan)
    {
        json.NumbersOrNulls("delays", plan.Delays);
        json.Objects("limits", plan.DelayLimits, WriteLimit);
        json.Number("worstCaseWithoutLimits", plan.WorstCaseWithoutLimits);
        json.Numbers("adversary", plan.Adversary);
        json.Numbers("saddle", plan.Saddle);
        if (!plan.Zones.IsEmpty)
            json.Integers("zones", plan.Zones);
        json.Object("catch", plan.Catch, WriteCatch);
        json.Object("intruder", plan.Intruder, WriteIntruder);
        json.Objects("baselines", plan.Baselines, WriteBaseline);
        json.Object("figures", plan.Figures, WriteFigures);
        json.Objects("patrols", plan.Patrols, WritePatrol);
        json.Objects("phases", plan.Phases, WritePhase);
        if (!plan.Trace.IsEmpty)
            json.Rows("trace", plan.Trace.Select(BoundsRow));
    }

    private void WriteCatch(CatchGuarantee guarantee)
    {
        json.Choice("watch", guarantee.Watch);
        json.NumbersOrNulls("attack", [.. guarantee.Attack.Select(time => time ?? double.PositiveInfinity)]);
        json.Number("chance", guarantee.Chance);
    }

    private void WriteLimit(DelayLimit limit)
    {
        json.Integer("site", limit.Site);
        json.Number("limit", limit.Limit);
        json.NumberOrNull("cost", limit.Cost);
    }

    private void WriteIntruder(Intruder intruder)
    {
        json.Number("attack", intruder.Attack);
        json.Number("chance", intruder.Chance);
        json.Integer("site", intruder.Site);
        json.Integer("robotAt", intruder.RobotAt);
    }

    private void WriteBaseline(Baseline baseline)
    {
        json.String("name", baseline.Name);
        json.Number("worstCase", baseline.WorstCase);
        json.Number("nominal", baseline.Nominal);
        json.Number("catchChance", baseline.CatchChance);
        json.Object("intruder", baseline.Intruder, WriteIntruder);
    }

    private void WriteFigures(ChainFigures figures)
    {
        json.Number("kemeny", figures.Kemeny);
        json.Number("entropyRate", figures.EntropyRate);
        json.Numbers("stationary", figures.Stationary);
    }

    private void WritePatrol(Patrol patrol)
    {
        json.Integer("robots", patrol.Robots);
        json.Numbers("offsets", patrol.Offsets);
        json.Integers("states", patrol.States);
        json.Rows("moves", patrol.Moves.Select(MoveRow));
    }

    private void WritePhase(Phase phase)
    {
        json.Number("start", phase.Start);
        json.Integers("robots", phase.Robots);
        json.Object("plan", phase.Plan, WritePhasePlan);
    }

    private void WritePhasePlan(Plan plan)
    {
        WriteSummary(plan);
        WriteDesign(plan);
    }
}
