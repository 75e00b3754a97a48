using DdrocSwarm.Formats;
using DdrocSwarm.Patrols;
using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

[Collection(nameof(Chromium))]
public sealed class FloorPageTests(Chromium browser) : IDisposable
{
    private const int Side = 40;

    private readonly ScratchFolder _folder = new();

    // Two sites on each of two levels, with a lift between the eastern ones and a one-way corridor upstairs.
    private static SiteMap Building => SiteMap.Create(
        ["hall", "lift down", "lift up", Runs.Markup],
        [new(0, 1, 4), new(1, 0, 4), new(1, 2, 2), new(2, 1, 2), new(2, 3, 4), new(3, 0, 9)],
        Clock.Seconds,
        [new(0, 0), new(10, 0), new(10, 0), new(0, 4)],
        geographic: false,
        levels: ["ground", "ground", Runs.Markup, Runs.Markup]);

    public void Dispose() => _folder.Dispose();

    [BrowserFact]
    public async Task The_picture_lies_under_the_sites_on_both_pages_however_its_frame_is_turned()
    {
        foreach (double yaw in new[] { 0, Math.PI / 2 })
        {
            SiteMap map = RoomWithBlockAtTopLeft(yaw);
            foreach (string path in new[] { Preview(map), Replayed(map, [new(0, 0), new(9, 1)]) })
            {
                await using OpenReport page = await browser.OpenAsync(path);
                await page.Page.WaitForSelectorAsync(".stage.has-background");
                await page.AssertSoundAsync();
                Assert.Contains("unseen floor", await page.TextsAsync(".map .key li"));

                // A quarter turn anticlockwise takes the top left corner to the bottom left.
                Assert.Equal(yaw == 0, await IsWallAsync(page, right: -0.4, down: -0.4));
                Assert.Equal(yaw != 0, await IsWallAsync(page, right: -0.4, down: 0.4));
                Assert.False(await IsWallAsync(page, right: 0.4, down: -0.4));
            }
        }
    }

    [BrowserFact]
    public async Task The_page_of_a_map_shows_one_level_at_a_time()
    {
        await using OpenReport page = await browser.OpenAsync(Preview(Building));
        Assert.Equal(["ground", Runs.Markup], await page.Page.Locator("option").AllTextContentsAsync());
        Assert.Equal(["one-way", "way to another level"], await page.TextsAsync(".map .key li"));
        Assert.Contains("hall", await TooltipAtLeftAsync(page, atTop: false));
        Assert.Equal("", await TooltipAtLeftAsync(page, atTop: true));

        await page.Page.GetByLabel("Level").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        Assert.Equal("", await TooltipAtLeftAsync(page, atTop: false));
        Assert.Contains(Runs.Markup, await TooltipAtLeftAsync(page, atTop: true));
        Assert.Null(await page.Page.GetAttributeAsync("body", "data-broken"));
        Assert.Equal([Runs.Markup], await page.TextsAsync(".notes li"));
    }

    [BrowserFact]
    public async Task The_replay_follows_a_lone_robot_upstairs_and_shows_it_on_no_other_level()
    {
        await using OpenReport page = await browser.OpenAsync(Replayed(Building, [new(0, 1), new(2, 2), new(6, 3)]));
        ILocator level = page.Page.GetByLabel("Level");
        Assert.Equal("ground", await level.InputValueAsync());
        await page.Page.GetByRole(AriaRole.Slider).FillAsync("500");
        Assert.Equal(Runs.Markup, await level.InputValueAsync());
        Assert.True(await ShowsRobotAsync(page));
        await level.SelectOptionAsync("ground");
        Assert.False(await ShowsRobotAsync(page));
    }

    [BrowserFact]
    public async Task A_map_in_pieces_and_without_coordinates_is_drawn_with_its_fault()
    {
        SiteMap map = SiteMap.FromLinks(["a", "b", "c", "d"], [new(0, 1, 1), new(1, 0, 1), new(1, 2, 1)], Clock.Steps);
        await using OpenReport page = await browser.OpenAsync(Preview(map), scheme: ColorScheme.Dark);
        await page.AssertSoundAsync();
        Assert.Contains("not connected", await page.TextsAsync(".map .key li"));
        Assert.Contains("'c', 'd' cannot reach", await page.Page.InnerTextAsync(".finding.bad"));
    }

    // The point is given from the middle, in heights of the stage.
    private static Task<bool> IsWallAsync(OpenReport page, double right, double down) =>
        page.Page.EvalOnSelectorAsync<bool>(".still", """
            async (canvas, [right, down]) => {
              await new Promise(requestAnimationFrame);
              const copy = new OffscreenCanvas(1, 1).getContext("2d");
              copy.drawImage(canvas, -canvas.width / 2 - right * canvas.height, -(0.5 + down) * canvas.height);
              return copy.getImageData(0, 0, 1, 1).data.join() === "107,117,136,255";
            }
            """, new[] { right, down });

    private static Task<bool> ShowsRobotAsync(OpenReport page) => page.Page.EvalOnSelectorAsync<bool>(".live", """
        async canvas => {
          await new Promise(requestAnimationFrame);
          const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
          copy.drawImage(canvas, 0, 0);
          return copy.getImageData(0, 0, canvas.width, canvas.height).data.some(value => value > 0);
        }
        """);

    // The building is 10 wide and 4 high, and fills the stage's height but for a margin.
    private static async Task<string> TooltipAtLeftAsync(OpenReport page, bool atTop)
    {
        const float Margin = 44;
        LocatorBoundingBoxResult stage = (await page.Page.Locator(".stage").BoundingBoxAsync())!;
        float metre = (stage.Height - 2 * Margin) / 4;
        Microsoft.Playwright.Position point =
            new() { X = stage.Width / 2 - 5 * metre, Y = atTop ? Margin : stage.Height - Margin };
        await page.Page.Locator(".stage").HoverAsync(new() { Position = point });
        return string.Concat(await page.TextsAsync(".tooltip:visible"));
    }

    private SiteMap RoomWithBlockAtTopLeft(double yaw)
    {
        IEnumerable<bool> isBlock = Enumerable.Range(0, Side * Side).Select(at => at % Side < 9 && at / Side < 9);
        string pgm = $"P2 {Side} {Side} 255 {string.Join(' ', isBlock.Select(block => block ? 0 : 254))}";
        _folder.Written("room.pgm", path => File.WriteAllText(path, pgm));
        string yaml = Text.Of($"image: room.pgm\nresolution: 0.2\norigin: [3, 1, {yaw}]\nnegate: 0\n")
            + "occupied_thresh: 0.65\nfree_thresh: 0.196";
        return MapFile.Read(_folder.Written("room.yaml", path => File.WriteAllText(path, yaml)));
    }

    private string Preview(SiteMap map) =>
        _folder.Written("map.html", path => ReportFile.WriteMap(map, "A test", path, [Runs.Markup]));

    private string Replayed(SiteMap map, Visit[] visits)
    {
        Plan plan = Planner.Evaluate(map, Walks.Random(map), new PlanOptions { Compare = false });
        Replay replay = new(0, visits[^1].Time, [[.. visits]], []);
        return new Run(plan, new SimulationResult(1, 2, 0, [], []) { Replay = replay }).Report(_folder);
    }
}
