using Microsoft.Playwright;

namespace DdrocSwarm.Report.Tests;

/// <summary>The headless browser that the tests share.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names =
        ["chromium", "chromium-browser", "google-chrome", "chrome", "chrome.exe", "msedge.exe"];

    private IPlaywright? _playwright;
    private IBrowserContext? _context;

    /// <summary>Why browser tests are skipped; null if they run, or must fail because a browser is required.</summary>
    internal static string? SkipReason => Executable is null && !IsRequired ? Missing : null;

    private static bool IsRequired => Environment.GetEnvironmentVariable("DDROC_REQUIRE_BROWSER") == "1";

    private static string Missing => $"No browser is on PATH: looked for {string.Join(", ", Names)}.";

    private static string? Executable { get; } = FindExecutable();

    public async Task InitializeAsync()
    {
        if (Executable is null)
            return;
        _playwright = await Playwright.CreateAsync();
        BrowserTypeLaunchOptions options = new()
        {
            ExecutablePath = Executable,
            Args = ["--disable-gpu", "--disable-quic"],
        };
        IBrowser browser = await _playwright.Chromium.LaunchAsync(options);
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
        if (_context is null)
            throw new InvalidOperationException($"{Missing} DDROC_REQUIRE_BROWSER=1 forbids skipping.");
        IPage page = await _context.NewPageAsync();
        await page.SetViewportSizeAsync(width, 900);
        await page.EmulateMediaAsync(new() { ColorScheme = scheme });
        return await OpenReport.LoadAsync(page, path);
    }

    private static string? FindExecutable()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return Names.SelectMany(_ => folders, (name, folder) => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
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
