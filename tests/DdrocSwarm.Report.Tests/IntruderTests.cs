using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

[Collection(nameof(Chromium))]
public sealed class IntruderTests(Chromium browser) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(0, "0%")]
    [InlineData(0.12399, "12.3%")]
    [InlineData(0.3 - 1e-12, "30%")]
    [InlineData(0.0008759, "0.0875%")]
    [InlineData(0.99999, "99.9%")]
    [InlineData(1, "100%")]
    public void A_proved_chance_is_rounded_down(double chance, string text) =>
        Assert.Equal(text, PlanText.ProvedChance(chance));

    // A leaf is drawn with chance 1/4 every second step. One who sees the robot leave for another leaf gains a step.
    [Fact]
    public void The_curves_of_a_random_walk_on_a_star_are_its_closed_forms()
    {
        Plan plan = Planner.Evaluate(Runs.Yard, Walks.Random(Runs.Yard), new PlanOptions { Compare = false });
        JsonElement curve = CurveOf(plan);
        double[] times = Numbers(curve, "times");
        Assert.InRange(times.Length, 10, 60);
        foreach ((int k, double time) in times.Index())
        {
            Assert.Equal(MetInDraws(Math.Floor(time / 2)), Numbers(curve, "arrival")[k], 1e-6);
            Assert.Equal(MetInDraws(Math.Floor((time - 1) / 2)), Numbers(curve, "departure")[k], 1e-6);
        }

        static double MetInDraws(double draws) => 1 - Math.Pow(0.75, draws);
    }

    [Fact]
    public void A_large_plan_gets_the_curve_of_its_slowest_sites()
    {
        SiteMap map = MapGenerators.Grid(40, 40);
        double[] delays = [.. Enumerable.Range(0, map.Count).Select(site => site / 4.0)];
        Plan plan = new(map, Ball.FromRadius(map.Count, 3), [Walks.Random(map)], [.. delays], PlanStatus.Evaluated);
        JsonElement curve = CurveOf(plan);
        Assert.Equal(16, curve.GetProperty("slowestSites").GetInt32());
        Assert.InRange(Numbers(curve, "arrival")[^1], 1e-3, 0.5);
    }

    [Fact]
    public async Task A_spaced_teams_curve_steps_at_the_longest_gap_of_a_guarded_site()
    {
        JsonElement curve = CurveOf((await Runs.Get("spaced")).Plan);
        Assert.Equal([0, 40, 40, 60], Numbers(curve, "times"));
        Assert.Equal([0, 0, 1, 1], Numbers(curve, "departure"));
    }

    [Fact]
    public void The_weakest_point_of_a_path_is_one_end_as_the_robot_leaves_for_the_other()
    {
        Link[] links = [new(0, 1, 1), new(1, 2, 1), new(2, 3, 1)];
        SiteMap path = SiteMap.FromLinks(["a", "b", "c", "d"], links, Clock.Steps).TwoWay();
        Plan plan = Planner.Evaluate(path, Walks.Random(path), new() { AttackTimes = [5, null, null, null] });
        Assert.Equal(new WeakestPoint(Site: 0, RobotAt: 2, Towards: 3), WeakestPoint.Of(plan));
    }

    [BrowserFact]
    public async Task The_plan_and_its_baselines_show_their_proved_chances()
    {
        Run run = await Runs.Get("memory");
        CatchGuarantee stated = run.Plan.Catch!;
        await using OpenReport report = await browser.OpenAsync(run.Report(_folder));
        Assert.Contains($"At least {PlanText.ProvedChance(stated.Chance)}", await report.TextsAsync(".finding strong"));
        Assert.Equal([stated.Chance], (await report.FiguresAsync("#intruder dl"))[0]);
        Assert.Equal(PlanText.ProvedChance(stated.Chance), await report.Page.InnerTextAsync("#intruder dl data"));
        double[] chances = [stated.Chance, .. run.Plan.Baselines.Select(baseline => baseline.CatchChance!.Value)];
        Assert.Equal(chances.Order(), (await report.FiguresAsync("#baselines tbody tr")).Select(row => row[1]).Order());

        await report.Page.GetByLabel("Colour").SelectOptionAsync("memory");
        Assert.Matches($"^memory: .*{run.Plan.Memory} states", await TextOfRampAsync(report));
    }

    [BrowserFact]
    public async Task The_strikes_are_shown_and_give_a_plan_from_a_file_its_weakest_point()
    {
        (Plan plan, SimulationResult result) = await Runs.Get("memory");
        Plan stored = PlanFile.Read(_folder.Written("plan.json", path => PlanFile.Write(plan, path)));
        await using OpenReport report = await browser.OpenAsync(new Run(stored, result).Report(_folder));
        Assert.NotEmpty(result.Strikes);
        Assert.Equal(
            result.Strikes.Select(each => new[] { each.Promised, each.Met.Mean, each.Met.Low, each.Met.High }),
            (await report.FiguresAsync("#strikes tbody tr")).Select(row => row[..4]));
        Assert.Contains($"“{plan.Map.Sites[result.WeakestStrike!.Site]}”", await report.TextsAsync("#intruder dd"));
    }

    [BrowserFact]
    public async Task A_spaced_team_is_called_predictable_and_its_waypoint_sets_no_scale()
    {
        await using OpenReport report = await browser.OpenAsync((await Runs.Get("spaced")).Report(_folder));
        Assert.StartsWith("6 sites and 1 waypoint", await report.Page.InnerTextAsync(".setting"));
        Assert.Matches("(?s)Predictable.*keep time", await report.Page.InnerTextAsync(".findings"));
        Assert.Matches(@"0\s+2\s+6\s+60\s+a\s+0; 20", await report.Page.InnerTextAsync("#loops tbody tr"));
        // Gaps of 20 s and 40 s give a delay of (20² + 40²) / 120.
        Assert.Matches(@"16\.67\ss at every site", await TextOfRampAsync(report));
        Assert.Matches(@"^shed\s+waypoint\s+not visited", (await report.TextsAsync("#sites tbody tr"))[^1]);
    }

    [BrowserFact]
    public async Task A_sweep_along_the_chance_draws_every_design_and_every_reference()
    {
        Sweep sweep = Runs.SweepOver("catch");
        string file = _folder.Written("report.html", path => ReportFile.Write(sweep, "A sweep", path));
        await using OpenReport report = await browser.OpenAsync(file, width: 360, ColorScheme.Dark);
        Assert.Equal(
            sweep.Points.Select(point => new[] { point.Plan.WorstCase, point.Plan.Catch!.Chance }),
            (await report.FiguresAsync("#designs tbody tr")).Select(row => row[..2]));
        Assert.Matches("(?s)catch 0\\s.*met.*catch 0.99.*missed", await report.Page.InnerTextAsync("#designs tbody"));
        Assert.Contains("Not reached", await report.TextsAsync(".finding h2"));

        string[] references = [.. sweep.References.Select(reference => reference.Name)];
        Assert.Superset(new HashSet<string> { "heading plan", "fixed tour" }, references.ToHashSet());
        Assert.Equal(["designs", .. references], await report.TextsAsync("#curves .key li"));
        Assert.Equal(1 + references.Length, await report.Page.Locator("#curves .chart .dots:not([d=''])").CountAsync());
        await report.AssertSoundAsync();
    }

    private static Task<string> TextOfRampAsync(OpenReport report) =>
        report.Page.Locator("#map .key li").First.TextContentAsync()!;

    private static JsonElement CurveOf(Plan plan) =>
        JsonElement.Parse(JsonOutput.ForPage(json => IntruderData.WriteCurve(json, plan))).GetProperty("chanceCurve");

    private static double[] Numbers(JsonElement json, string key) =>
        [.. json.GetProperty(key).EnumerateArray().Select(number => number.GetDouble())];
}
