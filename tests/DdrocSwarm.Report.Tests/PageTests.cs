using System.Globalization;
using System.Text.Json;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

[Collection(nameof(Chromium))]
public sealed class PageTests(Chromium browser) : IDisposable
{
    private const int PhoneWidth = 360;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [BrowserTheory]
    [MemberData(nameof(Runs.All), MemberType = typeof(Runs))]
    [Trait("Category", "Slow")]
    public async Task Every_kind_of_run_draws_on_a_dark_phone_without_an_error_or_a_request(string name)
    {
        string path = (await Runs.Get(name)).Report(_folder);
        await using OpenReport report = await browser.OpenAsync(path, PhoneWidth, ColorScheme.Dark);
        foreach (ILocator slider in await report.Page.GetByRole(AriaRole.Slider).AllAsync())
            await slider.FillAsync("600");
        await report.AssertSoundAsync();
    }

    [BrowserFact]
    public async Task The_figures_are_those_of_result_json()
    {
        Run run = await Runs.Get("streets");
        JsonElement json = JsonElement.Parse(ResultFile.ToBytes(run.Plan, run.Result));
        await using OpenReport report = await browser.OpenAsync(run.Report(_folder));

        JsonElement adversaries = json.GetProperty("adversaries");
        Assert.Equal(
            adversaries.EnumerateArray().Select(row => Numbers(row, Claim(row), "mean", "low", "high", "incidents")),
            await report.FiguresAsync("#adversaries tbody tr"));
        JsonElement quantiles = adversaries[0].GetProperty("quantiles");
        Assert.Equal(
            quantiles.EnumerateArray().Select(row => Numbers(row, "theory", "mean", "low", "high")),
            await report.FiguresAsync("#distribution tbody tr"));
        Assert.Equal(
            Numbers(json.GetProperty("idleness"), "mean", "low", "high", "deviation", "maximum"),
            (await report.FiguresAsync("#idleness dl"))[0]);
        Assert.Equal(
            Numbers(json, "replications", "moves", "horizon", "rate"), (await report.FiguresAsync("#details dl"))[0]);

        await report.Page.GetByText("Show more").ClickAsync();
        foreach (JsonElement site in json.GetProperty("sites").EnumerateArray())
        {
            string row = $"#sites tr:has(button:text-is('{site.GetProperty("name")}'))";
            double[] shown = (await report.FiguresAsync(row)).Single();
            Assert.All(Numbers(site, "theory", "mean", "low", "high", "incidents").Zip(shown),
                pair => Assert.Equal(pair.First, pair.Second, 1e-6 * pair.First));
        }

        static string Claim(JsonElement adversary) => adversary.TryGetProperty("atMost", out _) ? "atMost" : "theory";
    }

    [BrowserFact]
    public async Task What_is_printed_in_a_table_is_its_figure_to_four_digits()
    {
        await using OpenReport report = await browser.OpenAsync((await Runs.Get("streets")).Report(_folder));
        double[] exact = (await report.FiguresAsync("#adversaries"))[0];
        Assert.NotEmpty(exact);
        foreach ((double value, string text) in exact.Zip(await report.TextsAsync("#adversaries data")))
            Assert.Equal(value, double.Parse(text, CultureInfo.InvariantCulture), 5e-4 * value);
    }

    [BrowserFact]
    public async Task Names_stay_text()
    {
        string path = (await Runs.Get("names")).Report(_folder, title: Runs.Markup);
        await using OpenReport report = await browser.OpenAsync(path);
        Assert.StartsWith(Runs.Markup, await report.Page.TitleAsync(), StringComparison.Ordinal);
        Assert.Equal(Runs.Markup, await report.Page.InnerTextAsync("h1"));
        Assert.Contains(Runs.Markup, await report.Page.InnerTextAsync("#adversaries"), StringComparison.Ordinal);
        HashSet<string> shown = [.. await report.TextsAsync("#sites .name")];
        Assert.Superset(new HashSet<string> { Runs.Markup, Runs.Formula, Runs.Foreign }, shown);

        await report.Page.GetByRole(AriaRole.Searchbox).FillAsync("<IMG");
        await report.Page.Locator("#sites .name").ClickAsync();
        await report.PixelsAsync(".still");
        await report.Page.HoverAsync(".stage");
        Assert.Equal(Runs.Markup, await report.Page.InnerTextAsync(".tooltip strong"));
        Assert.Equal(0, await report.Page.Locator("img, body[data-broken]").CountAsync());
    }

    [BrowserFact]
    public async Task An_adversary_outside_the_ball_is_marked()
    {
        await using OpenReport report = await browser.OpenAsync((await Runs.Get("names")).Report(_folder));
        IReadOnlyList<string> rows = await report.TextsAsync("#adversaries tbody tr");
        Assert.Equal([false, true], rows.Select(row => row.Contains("outside the guarantee")));
    }

    [BrowserFact]
    public async Task A_disagreement_is_shown_for_the_adversaries_and_the_sites()
    {
        await using OpenReport report = await browser.OpenAsync((await Runs.Get("false claims")).Report(_folder));
        Assert.Contains("✗ disagrees", await report.Page.InnerTextAsync("#adversaries"), StringComparison.Ordinal);
        Assert.Contains("✗ disagrees", await report.Page.InnerTextAsync("#sites tbody tr"), StringComparison.Ordinal);
    }

    [BrowserTheory]
    [InlineData("streets", "map intruder baselines agreement distribution epochs idleness sites solver details")]
    [InlineData("breakdown", "map intruder baselines agreement distribution phases idleness sites solver details")]
    public async Task A_run_has_the_sections_for_what_it_holds(string name, string sections)
    {
        await using OpenReport report = await browser.OpenAsync((await Runs.Get(name)).Report(_folder));
        string[] ids = await report.Page.EvalOnSelectorAllAsync<string[]>("section", "all => all.map(each => each.id)");
        Assert.Equal(sections.Split(' '), ids);
        IReadOnlyList<string> charts = await report.Page.Locator(".chart svg").AllTextContentsAsync();
        Assert.All(charts, text => Assert.Matches(@"\((s|steps|%.*|share.*)\)", text));
    }

    [BrowserTheory]
    [InlineData("worst")]
    [InlineData("radius")]
    [InlineData("robots")]
    [InlineData("randomness")]
    [InlineData("robots for a chance")]
    public async Task A_sweep_shows_its_designs_and_curves(string axis)
    {
        Sweep sweep = Runs.SweepOver(axis);
        string file = _folder.Written("report.html", path => ReportFile.Write(sweep, "A sweep", path));
        await using OpenReport report = await browser.OpenAsync(file, PhoneWidth);
        double[][] rows = await report.FiguresAsync("#designs tbody tr");
        Assert.Equal(sweep.Points.Select(point => point.Plan.WorstCase), rows.Select(row => row[0]));
        IEnumerable<int> designs = Enumerable.Range(0, sweep.HasTable() ? sweep.Points.Length : 0);
        Assert.Equal(
            designs.Select(row => designs.Select(design => sweep.Cell(row, design)).ToArray()),
            await report.FiguresAsync("#curves tbody tr"));
        Assert.NotEqual(0, await report.Page.Locator("#curves .chart path.line").CountAsync());
        await report.AssertSoundAsync();
    }

    [BrowserFact]
    public async Task The_reproduction_stands_beside_the_published_values()
    {
        string file = _folder.Written("report.html", path => ReportFile.Write(Runs.Reproductions, path));
        await using OpenReport report = await browser.OpenAsync(file, PhoneWidth);
        IEnumerable<ReproductionCell> cells = Runs.Reproductions.SelectMany(ReproductionCell.Of);
        Assert.Equal(
            cells.Select(cell => new[] { cell.Mean, cell.Spread, cell.Published }),
            await report.FiguresAsync("td:has(data)"));
        await report.AssertSoundAsync();
    }

    private static double[] Numbers(JsonElement row, params string[] keys) =>
        [.. keys.Select(key => row.GetProperty(key).GetDouble())];
}
