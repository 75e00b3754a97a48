using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

/// <summary>A report in the browser. Closing it fails the test if it logged, threw, or made a request.</summary>
internal sealed class OpenReport(IPage page) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _complaints = [];

    public IPage Page => page;

    public static async Task<OpenReport> LoadAsync(IPage page, string path)
    {
        OpenReport report = new(page);
        string address = new Uri(path).AbsoluteUri;
        page.Console += (_, message) => report._complaints.Enqueue(message.Text);
        page.PageError += (_, error) => report._complaints.Enqueue(error);
        page.Request += (_, request) =>
        {
            if (request.Url != address)
                report._complaints.Enqueue($"request for {request.Url}");
        };
        await page.GotoAsync(address);
        bool ready = await page.GetAttributeAsync("body", "data-ready") == "true";
        Assert.True(ready, $"The page was not drawn: {string.Join('\n', report._complaints)}");
        return report;
    }

    /// <summary>The unrounded figures in each of the chosen elements.</summary>
    public Task<double[][]> FiguresAsync(string selector) => page.EvalOnSelectorAllAsync<double[][]>(
        selector, "rows => rows.map(row => [...row.querySelectorAll('data')].map(cell => Number(cell.value)))");

    public Task<IReadOnlyList<string>> TextsAsync(string selector) => page.Locator(selector).AllInnerTextsAsync();

    /// <summary>What a canvas shows once the pending frame is drawn.</summary>
    public Task<string> PixelsAsync(string selector) => page.EvalOnSelectorAsync<string>(
        selector, "canvas => new Promise(requestAnimationFrame).then(() => canvas.toDataURL())");

    /// <summary>
    /// With every option of every list chosen in turn, no sum goes wrong on its way to the page and nothing sticks out
    /// of it.
    /// </summary>
    public async Task AssertSoundAsync()
    {
        string[] states = await page.EvaluateAsync<string[]>("""
            async () => {
              const isTooWide = () => document.documentElement.scrollWidth > innerWidth;
              const state = () => isTooWide() ? "too wide" : document.querySelector("main").innerHTML;
              const states = [state()];
              for (const option of [...document.querySelectorAll("option")].reverse()) {
                option.selected = true;
                option.parentElement.dispatchEvent(new Event("change"));
                await new Promise(requestAnimationFrame);
                states.push(state());
              }
              return states;
            }
            """);
        const string Faults = @"too wide|NaN|undefined|Infinity|\bnull\b|\bfalse\b(?! alarms)|\[object";
        Assert.All(states, state => Assert.DoesNotMatch(Faults, state));
    }

    public async ValueTask DisposeAsync()
    {
        await page.EvaluateAsync("new Promise(requestAnimationFrame)");
        await page.CloseAsync();
        Assert.True(_complaints.IsEmpty, string.Join('\n', _complaints));
    }
}
