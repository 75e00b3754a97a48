using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

/// <summary>The headless browser that the tests share.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome", "chrome.exe", "msedge.exe"];

    private IPlaywright? _playwright;
    private IBrowserContext? _context;

    /// <summary>Why browser tests are skipped; null if they run, or must fail because a browser is required.</summary>
    internal static string? SkipReason => Executable is null && Environment.GetEnvironmentVariable("DDROC_REQUIRE_BROWSER") != "1" ? Missing : null;

    private static string Missing => $"No browser is on PATH: looked for {string.Join(", ", Names)}.";

    private static string? Executable { get; } = Names
        .SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        if (Executable is null)
            return;
        _playwright = await Playwright.CreateAsync();
        IBrowser browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = Executable, Args = ["--disable-gpu", "--disable-quic"] });
        _context = await browser.NewContextAsync();
    }

    public async Task DisposeAsync()
    {
        if (_context?.Browser is { } browser)
            await browser.CloseAsync();
        _playwright?.Dispose();
    }

    internal async Task<OpenReport> OpenAsync(string path, int width = 1200, ColorScheme scheme = ColorScheme.Light)
    {
        IPage page = await (_context ?? throw new InvalidOperationException($"{Missing} DDROC_REQUIRE_BROWSER=1 forbids skipping.")).NewPageAsync();
        await page.SetViewportSizeAsync(width, 900);
        await page.EmulateMediaAsync(new() { ColorScheme = scheme });
        return await OpenReport.LoadAsync(page, path);
    }
}

[CollectionDefinition(nameof(Chromium))]
public sealed class BrowserTests : ICollectionFixture<Chromium>;

public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.SkipReason;
}

public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Chromium.SkipReason;
}
