using DdrocSwarm.Patrols;
using DdrocSwarm.Robust;
using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

[Collection(nameof(Chromium))]
public sealed class MapTests(Chromium browser) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [BrowserFact]
    public async Task The_replay_plays_pauses_and_follows_its_slider()
    {
        await using OpenReport report = await browser.OpenAsync((await Runs.Get("streets")).Report(_folder));
        string atStart = await report.PixelsAsync(".live");

        // Frames are counted inside the page, so that the replay cannot end before a slow machine pauses it.
        ILocator play = report.Page.GetByRole(AriaRole.Button, new() { Name = "Play" });
        Assert.Equal("Pause", await play.EvaluateAsync<string>("""
            async button => {
              button.click();
              for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
              const label = button.textContent;
              button.click();
              return label;
            }
            """));
        string paused = await report.PixelsAsync(".live");
        Assert.NotEqual(atStart, paused);
        Assert.Equal(paused, await report.PixelsAsync(".live"));

        await report.Page.GetByRole(AriaRole.Slider).FillAsync("500");
        Assert.NotEqual(paused, await report.PixelsAsync(".live"));
        await report.Page.GetByRole(AriaRole.Slider).FillAsync("0");
        Assert.Equal(atStart, await report.PixelsAsync(".live"));
    }

    [BrowserFact]
    public async Task The_replay_counts_the_incidents_that_were_recorded()
    {
        Run run = await Runs.Get("streets");
        Replay replay = run.Result.Replay!;
        int found = replay.Incidents.Count(incident => incident.Found <= replay.End);
        int waiting = replay.Incidents.Length - found;
        await using OpenReport report = await browser.OpenAsync(run.Report(_folder));
        await report.Page.GetByRole(AriaRole.Slider).FillAsync("1000");
        Assert.NotEqual(0, found);
        Assert.Equal($"{waiting} waiting, {found} found", await report.Page.InnerTextAsync(".tally"));
    }

    [BrowserFact]
    public async Task A_robot_waits_and_then_travels_for_the_time_of_its_link()
    {
        Run run = await Runs.Get("two sites");
        Replay replay = new(0, 10, [[new Visit(0, 0), new Visit(10, 1)]], []);
        Run replayed = run with { Result = run.Result with { Replay = replay } };
        await using OpenReport report = await browser.OpenAsync(replayed.Report(_folder));
        string atStart = await report.PixelsAsync(".live");
        await report.Page.GetByRole(AriaRole.Slider).FillAsync("890");
        Assert.Equal(atStart, await report.PixelsAsync(".live"));
        await report.Page.GetByRole(AriaRole.Slider).FillAsync("950");
        Assert.NotEqual(atStart, await report.PixelsAsync(".live"));
    }

    [BrowserFact]
    public async Task The_map_changes_zones_when_the_replay_passes_a_breakdown()
    {
        Run run = await Runs.Get("breakdown");
        Replay replay = run.Result.Replay!;
        await using OpenReport report = await browser.OpenAsync(run.Report(_folder));
        string before = await report.PixelsAsync(".still");
        int afterBreakdown = (int)(1000 * (401 - replay.Start) / (replay.End - replay.Start)) + 1;
        await report.Page.GetByRole(AriaRole.Slider).FillAsync($"{afterBreakdown}");
        string phase = await report.Page.GetByLabel("Phase").First.InputValueAsync();
        Assert.EndsWith("2 robots", phase, StringComparison.Ordinal);
        Assert.NotEqual(before, await report.PixelsAsync(".still"));
    }

    [BrowserFact]
    public async Task A_city_without_coordinates_zooms_pans_and_fits_again()
    {
        SiteMap streets = MapGenerators.Streets(4000, 1);
        SiteMap map = SiteMap.FromLinks(streets.Sites, streets.Links, Clock.Seconds);
        double[] delays = [.. Enumerable.Range(1, map.Count).Select(site => (double)site)];
        Plan plan = new(map, Ball.FromRadius(map.Count, 3), [Walks.Random(map)], [.. delays], PlanStatus.Evaluated);
        string path = new Run(plan, new SimulationResult(1, 2, 0, [], [])).Report(_folder);
        Assert.InRange(new FileInfo(path).Length, 0, 1_000_000);
        await using OpenReport report = await browser.OpenAsync(path);
        await report.AssertSoundAsync();

        string whole = await report.PixelsAsync(".still");
        LocatorBoundingBoxResult stage = (await report.Page.Locator(".stage").BoundingBoxAsync())!;
        await report.Page.Mouse.MoveAsync(stage.X + 500, stage.Y + 200);
        await report.Page.Mouse.WheelAsync(0, -300);
        await report.Page.WaitForSelectorAsync(".stage.zoomed");
        string zoomed = await report.PixelsAsync(".still");
        await report.Page.Mouse.DownAsync();
        await report.Page.Mouse.MoveAsync(stage.X + 600, stage.Y + 250);
        await report.Page.Mouse.UpAsync();
        Assert.Distinct([whole, zoomed, await report.PixelsAsync(".still")]);
        await report.Page.Keyboard.PressAsync("0");
        Assert.Equal(whole, await report.PixelsAsync(".still"));
    }

    [BrowserFact]
    public async Task The_map_follows_the_theme_but_is_light_on_paper()
    {
        string path = (await Runs.Get("streets")).Report(_folder);
        await using OpenReport light = await browser.OpenAsync(path);
        await using OpenReport dark = await browser.OpenAsync(path, scheme: ColorScheme.Dark);
        string onScreen = await dark.PixelsAsync(".still");
        Assert.NotEqual(await light.PixelsAsync(".still"), onScreen);

        const string OnPaper = "dispatchEvent(new Event('beforeprint')), document.querySelector('.still').toDataURL()";
        string lightOnPaper = await light.Page.EvaluateAsync<string>(OnPaper);
        Assert.Equal(lightOnPaper, await dark.Page.EvaluateAsync<string>(OnPaper));
        await dark.Page.EvaluateAsync("dispatchEvent(new Event('afterprint'))");
        Assert.Equal(onScreen, await dark.PixelsAsync(".still"));
    }
}
