using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace NirsLab.Tests.Browser;

/// <summary>The machine's own Chromium. Any script error, or request that leaves this computer, fails the test.</summary>
internal sealed class Chromium(IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
    private readonly ConcurrentQueue<string> _faults = new();

    public static async Task<Chromium> LaunchAsync()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = folders.SelectMany(_ => Names, Path.Combine).Prepend(Environment.GetEnvironmentVariable("NIRSLAB_CHROMIUM")).FirstOrDefault(File.Exists);
        if (path is null)
        {
            Prerequisite.Missing("Install Chromium, or set NIRSLAB_CHROMIUM to its path, to run the browser tests.");
        }

        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout((float)Wait.Limit.TotalMilliseconds);
        return new Chromium(playwright, await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run", "--disable-quic"],
        }));
    }

    /// <summary>Opens a page in a context of its own, as another person's browser.</summary>
    public async Task<IPage> OpenAsync(string url)
    {
        var context = await browser.NewContextAsync(new() { ViewportSize = new() { Width = 1366, Height = 768 }, BaseURL = new Uri(url).GetLeftPart(UriPartial.Authority) });
        context.SetDefaultTimeout((float)Wait.Limit.TotalMilliseconds);
        context.WebError += (_, error) => _faults.Enqueue(error.Error);
        context.Request += (_, request) =>
        {
            if (request.Url.StartsWith("http", StringComparison.Ordinal) && !new Uri(request.Url).IsLoopback)
            {
                _faults.Enqueue($"Request to {request.Url}");
            }
        };
        var page = await context.NewPageAsync();
        await page.GotoAsync(url);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
        Assert.Empty(_faults);
    }
}
