using DdrocSwarm.Patrols;

namespace DdrocSwarm.Formats;

/// <summary>Writes <c>sweep.csv</c>, and the same figures as JSON.</summary>
internal static class SweepFile
{
    /// <summary>One row a design. Along worst and radius, the <c>design_</c> columns are the paper's table.</summary>
    public static void Write(Sweep sweep, string path)
    {
        if (sweep.Axis == SweepAxis.Catch)
            CatchSweepFile.Write(sweep, path);
        else
            CsvFile.Write(path, Enumerable.Range(0, sweep.Points.Length), [.. Columns(sweep)]);
    }

    /// <summary>One row for each cell of each table.</summary>
    public static void Write(IReadOnlyList<Reproduction> tables, string path)
    {
        int graphs = tables.Select(table => table.Graphs.Length).DefaultIfEmpty().Max();
        CsvFile.Write(path, tables.SelectMany(ReproductionCell.Of),
        [
            ("sites", cell => cell.Table.Sites),
            ("worst", cell => cell.Worst),
            ("design", cell => cell.DesignedFor),
            ("published", cell => cell.Published),
            ("mean", cell => cell.Mean),
            ("spread", cell => cell.Spread),
            .. Enumerable.Range(0, graphs).Select(GraphColumn),
        ]);
    }

    public static byte[] ToJson(Sweep sweep) => JsonOutput.ForReading(json => SweepJson.Write(json, sweep));

    public static byte[] ToJson(IReadOnlyList<Reproduction> tables) =>
        JsonOutput.ForReading(json => SweepJson.Write(json, tables));

    private static (string, Func<ReproductionCell, object?>) GraphColumn(int graph) =>
        (Text.Of($"graph_{graph + 1}"), cell => cell.Graphs.Cast<double?>().ElementAtOrDefault(graph));

    private static IEnumerable<(string, Func<int, object?>)> Columns(Sweep sweep)
    {
        yield return (JsonOutput.EnumName(sweep.Axis)!, row => sweep.Points[row].Value);
        if (sweep.HasTable())
        {
            foreach ((int design, SweepPoint point) in sweep.Points.Index())
            {
                string heading = design == sweep.Points.Length - 1 ? "design_soc" : Text.Of($"design_{point.Value}");
                yield return (heading, row => sweep.Cell(row, design));
            }
            yield return ("wins_its_row", row => sweep.WinsItsRow(row));
        }
        yield return ("status", row => JsonOutput.EnumName(PlanOf(row).Status));
        yield return ("worst_case", row => PlanOf(row).WorstCase);
        yield return ("lower_bound", row => PlanOf(row).LowerBound);
        yield return ("nominal_delay", row => PlanOf(row).NominalDelay);
        yield return ("delay_error", row => PlanOf(row).DelayError);
        yield return ("team", row => JsonOutput.EnumName(PlanOf(row).Team));
        if (sweep.Points.Any(point => point.Plan.Catch is not null))
            yield return ("chance", row => PlanOf(row).Catch?.Chance);
        if (sweep.TargetDelay is not null || sweep.TargetChance is not null)
            yield return ("meets_target", row => sweep.MeetsTargets(PlanOf(row)));
        if (sweep.Axis == SweepAxis.Randomness)
        {
            yield return ("attack", row => PlanOf(row).Intruder?.Attack);
            yield return ("intruder_chance", row => PlanOf(row).Intruder?.Chance);
            yield return ("intruder_site", row => IntruderSite(PlanOf(row)));
        }

        Plan PlanOf(int row) => sweep.Points[row].Plan;
    }

    private static string? IntruderSite(Plan plan) =>
        plan.Intruder is { } intruder ? plan.Map.Sites[intruder.Site] : null;
}
