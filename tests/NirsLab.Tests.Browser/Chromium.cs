using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace NirsLab.Tests.Browser;

/// <summary>
/// One test's windows in the shared browser. Any script error, breach of the content security policy or request that
/// leaves this computer, fails the test.
/// </summary>
internal sealed class Chromium(IBrowser browser) : IAsyncDisposable
{
    private const string ReportPolicyBreaches = """
        addEventListener("securitypolicyviolation", (breach) =>
          reportError(new Error(`${breach.violatedDirective} blocked ${breach.blockedURI} in ${breach.sourceFile}`)));
        """;

    // With no graphics card, each live page would take most of a core. The subject screen times its cues by frames, so
    // it keeps its full rate.
    private const string DrawFiveFramesASecond = """
        if (location.pathname !== "/screen") {
          const frameMs = 200;
          const untilNextFrameMs = () => frameMs - (performance.now() % frameMs);
          window.requestAnimationFrame = (draw) => setTimeout(() => draw(performance.now()), untilNextFrameMs());
          window.cancelAnimationFrame = (id) => clearTimeout(id);
        }
        """;

    private static readonly string[] LostServerErrors =
    [
        "connection is not in the 'Connected' State",
        "Circuit host not initialized",
        "Failed to complete negotiation",
    ];

    private readonly ConcurrentQueue<string> _faults = new();
    private readonly List<IBrowserContext> _contexts = [];

    /// <summary>Blazor reports a script error if its server dies in mid-message, which is then no fault.</summary>
    public bool LosesItsServer { get; set; }

    public static async Task<Chromium> LaunchAsync() => new(await SharedBrowser.GetAsync());

    /// <summary>Opens a page in a context of its own, as another person's browser.</summary>
    public async Task<IPage> OpenAsync(string url)
    {
        var context = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
                BaseURL = new Uri(url).GetLeftPart(UriPartial.Authority),
            }
        );
        _contexts.Add(context);
        context.SetDefaultTimeout((float)Wait.Limit.TotalMilliseconds);
        context.WebError += (_, error) => _faults.Enqueue(error.Error);
        await context.AddInitScriptAsync(ReportPolicyBreaches);
        await context.AddInitScriptAsync(DrawFiveFramesASecond);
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

    public async Task CloseAsync()
    {
        foreach (var context in _contexts)
        {
            await context.CloseAsync();
        }

        _contexts.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        Assert.Empty(_faults.Where(fault => !IsExpected(fault)).ToList());
    }

    private bool IsExpected(string fault) =>
        LosesItsServer && LostServerErrors.Any(error => fault.Contains(error, StringComparison.Ordinal));
}
