using Microsoft.Playwright;
using NirsLab.Tests.Browser;

[assembly: AssemblyFixture(typeof(SharedBrowser))]

namespace NirsLab.Tests.Browser;

/// <summary>
/// The one Chromium in which all tests open their pages. It starts with the first and ends after the last.
/// </summary>
public sealed class SharedBrowser : IAsyncDisposable
{
    private static readonly Lazy<Task<IPlaywright>> Driver = new(Playwright.CreateAsync);
    private static readonly Lazy<Task<IBrowser>> Instance = new(LaunchAsync);

    public static Task<IBrowser> GetAsync()
    {
        if (LocalChromium.Find() is null)
        {
            Prerequisite.Missing($"This test needs a browser. {LocalChromium.Missing}");
        }

        return Instance.Value;
    }

    public async ValueTask DisposeAsync()
    {
        if (Instance.IsValueCreated)
        {
            using var playwright = await Driver.Value;
            var browser = await Instance.Value;
            await browser.DisposeAsync();
        }
    }

    private static async Task<IBrowser> LaunchAsync()
    {
        Assertions.SetDefaultExpectTimeout((float)Wait.Limit.TotalMilliseconds);
        var playwright = await Driver.Value;
        return await playwright.Chromium.LaunchAsync(LocalChromium.Find());
    }
}
