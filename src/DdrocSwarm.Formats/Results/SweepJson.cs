using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>The JSON form of sweeps and reproductions, for <c>--json</c> and for the report.</summary>
internal static class SweepJson
{
    /// <summary>Whether the designs differ in their ball, so that each can be judged in the others' balls.</summary>
    public static bool HasTable(this Sweep sweep) => sweep.Axis is SweepAxis.Worst or SweepAxis.Radius;

    public static void Write(JsonOutput json, Sweep sweep)
    {
        json.Integer("format", ResultFile.Format);
        json.Text("axis", JsonOutput.EnumName(sweep.Axis));
        json.Text("clock", JsonOutput.EnumName(sweep.Points.FirstOrDefault()?.Plan.Map.Clock));
        json.Number("targetDelay", sweep.TargetDelay);
        json.Number("smallestFleet", sweep.SmallestFleet);
        json.Objects("points", sweep.Points.Index(), (each, point) =>
        {
            each.Number("value", point.Item.Value);
            Claims(each, point.Item.Plan);
            if (!sweep.HasTable())
                return;
            each.Numbers("designs", Enumerable.Range(0, sweep.Points.Length).Select(design => sweep.Cell(point.Index, design)));
            each.Flag("winsItsRow", sweep.WinsItsRow(point.Index));
        });
    }

    public static void Write(JsonOutput json, IReadOnlyList<Reproduction> reproductions)
    {
        json.Integer("format", ResultFile.Format);
        json.Objects("tables", reproductions, (each, table) =>
        {
            each.Integer("sites", table.Sites);
            each.Flag("eachDesignWinsItsRow", table.EachDesignWinsItsRow);
            each.Rows("cells", ReproductionCell.Of(table), (row, cell) =>
            {
                row.Integer("worst", cell.Worst);
                row.Integer("design", cell.DesignedFor);
                row.Number("published", cell.Published);
                row.Number("mean", cell.Mean);
                row.Number("spread", cell.Spread);
                row.Numbers("graphs", cell.Graphs);
            });
        });
    }

    /// <summary>What a plan claims as a whole, without its chains and sites.</summary>
    public static void Claims(JsonOutput json, Plan plan)
    {
        json.Text("status", JsonOutput.EnumName(plan.Status));
        json.Number("worstCase", plan.WorstCase);
        json.Number("lowerBound", plan.LowerBound);
        json.Number("cutBound", plan.CutBound);
        json.Number("nominalDelay", plan.NominalDelay);
        json.Number("delayError", plan.DelayError);
        json.Number("radius", plan.Ball.Radius);
        json.Text("kind", JsonOutput.EnumName(plan.Kind));
        json.Number("randomness", plan.Randomness);
        json.Integer("robots", plan.Robots);
        json.Text("team", JsonOutput.EnumName(plan.Team));
        Intruder(json, plan.Intruder);
        json.Texts("notes", plan.Notes);
    }

    public static void Intruder(JsonOutput json, Intruder? intruder) => json.Object("intruder", intruder, (each, attack) =>
    {
        each.Number("attack", attack.Attack);
        each.Number("chance", attack.Chance);
        each.Integer("site", attack.Site);
        each.Integer("robotAt", attack.RobotAt);
    });
}
