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
        json.Number("targetChance", sweep.TargetChance);
        json.Number("smallestFleet", sweep.SmallestFleet);
        json.Number("anyPatrolBound", sweep.OneRobotBound);
        json.Objects("points", sweep.Points.Index(), (each, point) =>
        {
            each.Number("value", point.Item.Value);
            each.Flag("max", sweep.Axis == SweepAxis.Catch ? point.Item.IsMax : null);
            each.Number("chance", point.Item.Plan.Catch?.Chance);
            each.Flag("reached", sweep.ReachesChance(point.Item));
            ClaimsJson.Write(each, point.Item.Plan);
            if (!sweep.HasTable())
                return;
            each.Numbers("designs", sweep.Points.Select((_, design) => sweep.Cell(point.Index, design)));
            each.Flag("winsItsRow", sweep.WinsItsRow(point.Index));
        });
        json.Rows("references", sweep.References, (row, reference) =>
        {
            row.Text("name", reference.Name);
            row.Number("worstCase", reference.WorstCase);
            row.Number("nominalDelay", reference.NominalDelay);
            row.Number("chance", reference.Chance);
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
}
