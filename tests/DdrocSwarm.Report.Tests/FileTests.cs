using System.Globalization;
using System.Text.Json;
using CsvHelper;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;

namespace DdrocSwarm.Report.Tests;

public sealed class FileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Result_json_holds_what_was_measured_unrounded()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("streets");
        string file = _folder.Written("result.json", path => ResultFile.Write(plan, result, path));
        JsonElement json = JsonElement.Parse(File.ReadAllBytes(file));
        const string Expected = "format seed replications moves agrees verdict detectableError recomputedWithin "
            + "allowance clock horizon rate notes checks adversaries idleness phases sites";
        Assert.Equal(Expected, string.Join(' ', Keys(json)));
        Assert.Equal(1, json.GetProperty("format").GetInt32());
        Assert.Equal(32, json.GetProperty("replications").GetInt32());
        Assert.Equal(result.Moves, json.GetProperty("moves").GetInt64());
        Assert.Equal(
            result.Adversaries.Select(adversary => adversary.Measured!.Value),
            Items(json, "adversaries").Select(Estimate));
        Assert.Equal(result.Sites.Select(site => site.Delay!.Value), Items(json, "sites").Select(Estimate));
        Assert.Equal(plan.Delays, Items(json, "sites").Select(site => site.GetProperty("theory").GetDouble()));
    }

    [Fact]
    public async Task An_adversary_that_learns_has_a_ceiling_in_place_of_a_theory()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("streets");
        JsonElement adversaries = JsonElement.Parse(ResultFile.ToBytes(plan, result)).GetProperty("adversaries");
        Assert.False(adversaries[0].TryGetProperty("atMost", out _));
        Assert.Equal(JsonValueKind.Null, adversaries[2].GetProperty("theory").ValueKind);
        Assert.Equal(plan.WorstCase, adversaries[2].GetProperty("atMost").GetDouble());
        Assert.Equal(result.Adversaries[2].Epochs, Items(adversaries[2], "epochs").Select(Estimate));
    }

    [Fact]
    public async Task The_whole_of_a_phase_claims_no_theory_and_no_verdict()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("breakdown");
        JsonElement phases = JsonElement.Parse(ResultFile.ToBytes(plan, result)).GetProperty("phases");
        Assert.Equal([3, 2, 3], phases.EnumerateArray().Select(phase => phase.GetProperty("robots").GetInt32()));
        Assert.Equal(["name", "incidents", "mean", "low", "high"], Keys(phases[1].GetProperty("whole")[0]));
    }

    [Fact]
    public async Task A_figure_that_is_not_finite_is_null()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("two sites");
        Idleness unbounded = new(new Estimate(1, double.NaN, double.PositiveInfinity), 0, 1);
        JsonElement json = JsonElement.Parse(ResultFile.ToBytes(plan, result with { Idleness = unbounded }));
        Assert.Equal(JsonValueKind.Null, json.GetProperty("idleness").GetProperty("low").ValueKind);
        Assert.Equal(JsonValueKind.Null, json.GetProperty("idleness").GetProperty("high").ValueKind);
    }

    [Fact]
    public async Task A_result_of_another_map_is_refused()
    {
        Run small = await Runs.Get("two sites");
        Run large = await Runs.Get("streets");
        Assert.Throws<ArgumentException>(() => ResultFile.ToBytes(small.Plan, large.Result));
        Assert.Throws<ArgumentException>(() => new Run(large.Plan, small.Result).Report(_folder));
    }

    [Fact]
    public async Task The_bytes_do_not_depend_on_the_locale()
    {
        Run run = await Runs.Get("streets");
        Sweep sweep = Runs.SweepOver("radius");
        CultureInfo odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = ",";
        odd.NumberFormat.NumberGroupSeparator = ".";
        odd.NumberFormat.NegativeSign = "−";
        Assert.Equal(await Task.Run(() => Files(CultureInfo.InvariantCulture)), await Task.Run(() => Files(odd)));

        string[] Files(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            Action<string>[] writers =
            [
                path => ResultFile.Write(run.Plan, run.Result, path),
                path => SitesFile.Write(run.Plan, run.Result, path),
                path => SweepFile.Write(sweep, path),
                path => ReportFile.Write(run.Plan, run.Result, "A run", path),
                path => ReportFile.Write(sweep, "A sweep", path),
            ];
            return [.. writers.Select(write => File.ReadAllText(_folder.Written("file", write)))];
        }
    }

    [Fact]
    public async Task Sites_csv_has_a_row_a_site_and_keeps_names_as_text()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("names");
        List<Dictionary<string, string>> rows = Csv(path => SitesFile.Write(plan, result, path));
        Assert.Equal([Runs.Markup, "'" + Runs.Formula, Runs.Foreign, "gate", "yard"], rows.Select(row => row["name"]));
        Assert.Equal(plan.Delays, Column(rows, "theory"));
        Assert.Equal(plan.Adversary, Column(rows, "worst_weight"));
        Assert.Equal(result.Sites.Select(site => site.Idleness!.Maximum), Column(rows, "idleness_max"));
        Assert.All(rows, row => Assert.Equal("", row["x"] + row["y"] + row["zone"]));
    }

    [Fact]
    public async Task Sites_csv_gives_places_and_zones()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("breakdown");
        List<Dictionary<string, string>> rows = Csv(path => SitesFile.Write(plan, result, path));
        Assert.Equal(plan.Map.Positions, Column(rows, "x").Zip(Column(rows, "y"), (x, y) => new Position(x, y)));
        Assert.Equal(plan.Zones, Column(rows, "zone").Select(zone => (int)zone));
    }

    [Fact]
    public void A_sweep_over_balls_is_the_papers_table_with_designs_in_columns()
    {
        Sweep sweep = Runs.SweepOver("worst");
        List<Dictionary<string, string>> rows = Csv(path => SweepFile.Write(sweep, path));
        Assert.Equal([1, 3, 5], Column(rows, "worst"));
        Assert.Equal([sweep.Cell(0, 2), sweep.Cell(1, 2), sweep.Cell(2, 2)], Column(rows, "design_soc"));
        Assert.Equal(sweep.Points[0].Plan.Delays.Average(), Column(rows, "design_1").Last(), 1e-9);
        JsonElement firstPoint = JsonElement.Parse(SweepFile.ToJson(sweep)).GetProperty("points")[0];
        Assert.Equal(sweep.Cell(0, 2), firstPoint.GetProperty("designs")[2].GetDouble());
    }

    [Fact]
    public void A_sweep_over_fleets_marks_those_that_meet_the_target()
    {
        Sweep sweep = Runs.SweepOver("robots");
        List<Dictionary<string, string>> rows = Csv(path => SweepFile.Write(sweep, path));
        double smallest = Column(rows.Where(row => row["meets_target"] == "true"), "robots").Min();
        Assert.Equal(sweep.SmallestFleet!.Value, smallest);
    }

    [Fact]
    public void A_sweep_over_randomness_gives_the_intruders_chances()
    {
        Sweep sweep = Runs.SweepOver("randomness");
        List<Dictionary<string, string>> rows = Csv(path => SweepFile.Write(sweep, path));
        Assert.Equal(sweep.Points.Select(point => point.Plan.Intruder!.Chance), Column(rows, "intruder_chance"));
    }

    [Fact]
    public void The_reproduction_has_a_row_for_each_cell()
    {
        List<Dictionary<string, string>> rows = Csv(path => SweepFile.Write(Runs.Reproductions, path));
        Assert.Equal(32, rows.Count);
        Dictionary<string, string> row = rows[1];
        Assert.Equal(("36", "1", "9", "86.2"), (row["sites"], row["worst"], row["design"], row["published"]));
        double meanOfGraphs = Enumerable.Range(1, 5).Average(graph => Column(rows, $"graph_{graph}").First());
        Assert.Equal(Column(rows, "mean").First(), meanOfGraphs, 1e-9);
        JsonElement json = JsonElement.Parse(SweepFile.ToJson(Runs.Reproductions));
        IEnumerable<JsonElement> cells = Items(json, "tables").SelectMany(table => Items(table, "cells"));
        Assert.Equal(Column(rows, "mean"), cells.Select(cell => cell.GetProperty("mean").GetDouble()));
    }

    private static IEnumerable<string> Keys(JsonElement json) => json.EnumerateObject().Select(member => member.Name);

    private static JsonElement[] Items(JsonElement json, string key) => [.. json.GetProperty(key).EnumerateArray()];

    private static Estimate Estimate(JsonElement json) => new(
        json.GetProperty("mean").GetDouble(),
        json.GetProperty("low").GetDouble(),
        json.GetProperty("high").GetDouble());

    private static IEnumerable<double> Column(IEnumerable<Dictionary<string, string>> rows, string name) =>
        rows.Select(row => double.Parse(row[name], CultureInfo.InvariantCulture));

    private List<Dictionary<string, string>> Csv(Action<string> write)
    {
        using StreamReader reader = new(_folder.Written("table.csv", write));
        using CsvParser parser = new(reader, CultureInfo.InvariantCulture);
        List<string[]> records = [];
        while (parser.Read())
            records.Add(parser.Record!);
        Assert.All(records, record => Assert.Equal(records[0].Length, record.Length));
        return [.. records.Skip(1).Select(record => records[0].Zip(record).ToDictionary())];
    }
}
