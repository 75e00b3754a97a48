using Akka.Actor;
using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using DdrocSwarm.Simulation;
using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

[Collection(nameof(Chromium))]
public sealed class ComparePageTests(Chromium browser) : IDisposable
{
    private const int PhoneWidth = 360;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [BrowserFact]
    public async Task The_page_shows_each_patrols_figures_and_a_replay_that_moves()
    {
        PlanOptions team = new() { Robots = 2, Team = TeamKind.Zones, Breakdowns = [new(1, 50, null)] };
        Plan plan = Planner.Solve(MapGenerators.Grid(3, 3), team with { Compare = false });
        using ActorSystem system = ActorSystem.Create("test", "akka.loglevel = OFF");
        // With no radio the broken robot's zone is abandoned, so the plan's intervals have no upper end.
        CompareOptions options = new() { MessageLoss = 1, Replications = 4, Threads = 1 };
        CompareResult result = await new Simulator(system).CompareAsync(plan, options);
        string page = _folder.Written("report.html", path => CompareFile.WriteReport(plan, result, "grid", path));
        await using OpenReport report = await browser.OpenAsync(page, PhoneWidth, ColorScheme.Dark);

        double[][] rows = await report.FiguresAsync("#measured tbody tr");
        Assert.Equal(result.Patrols.Select(patrol => patrol.WorstCase.Mean), rows.Select(row => row[0]));
        Assert.Contains("over", (await report.TextsAsync("#measured tbody tr"))[0]);
        foreach (int patrol in Enumerable.Range(0, result.Patrols.Length))
        {
            string canvas = $"#replays figure:nth-child({patrol + 1}) canvas.live";
            string before = await report.PixelsAsync(canvas);
            await report.Page.GetByRole(AriaRole.Slider).Nth(patrol).FillAsync("600");
            Assert.NotEqual(before, await report.PixelsAsync(canvas));
        }
        await report.AssertSoundAsync();
    }
}
