using Microsoft.Playwright;
using NirsLab.Tests.Browser;

namespace NirsLab.Benchmarks;

/// <summary>Starts the browser that a benchmark drives.</summary>
internal static class BenchmarkBrowser
{
    public static Task<IBrowser> LaunchAsync(IPlaywright playwright)
    {
        var options = LocalChromium.Find() ?? throw new InvalidOperationException(LocalChromium.Missing);
        return playwright.Chromium.LaunchAsync(options);
    }
}
