using System.Text.RegularExpressions;
using Microsoft.Playwright;
using NirsLab.Tests.Browser;

namespace NirsLab.Benchmarks.Load;

/// <summary>The lab's operator at a laptop.</summary>
internal sealed class OperatorBrowser(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    public static async Task<OperatorBrowser> SignInAsync(ServedLab lab)
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            LocalChromium.Find() ?? throw new InvalidOperationException(LocalChromium.Missing)
        );
        var profile = await browser.NewContextAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
                BaseURL = lab.Address.ToString(),
            }
        );
        var page = await profile.NewPageAsync();
        var person = new OperatorBrowser(playwright, browser, page);
        profile.SetDefaultTimeout(90_000);
        await page.GotoAsync("/signin");
        await person.Field("User name").FillAsync(ServedLab.OperatorName);
        await person.Field("Password").FillAsync(lab.Password);
        await person.PressAsync("Sign in");
        await page.GetByRole(AriaRole.Link, new() { Name = "Rigs", Exact = true }).WaitForAsync();
        return person;
    }

    /// <summary>The header with which another client is signed in as well.</summary>
    public async Task<string> CookieAsync() =>
        string.Join("; ", (await page.Context.CookiesAsync()).Select(cookie => $"{cookie.Name}={cookie.Value}"));

    /// <param name="protocol">Null to record until stopped.</param>
    public async Task StartSessionAsync((int Id, string Subject) rig, string? protocol = null, string? decoder = null)
    {
        await page.GotoAsync($"/rigs/{rig.Id}");
        await ChooseAsync("Subject", rig.Subject);
        await ChooseAsync("Protocol", protocol ?? "None");
        if (decoder is not null)
        {
            await ChooseAsync("Decoder", decoder);
        }

        await PressAsync("Start");

        // There is no subject screen.
        if (protocol is not null)
        {
            await PressAsync("Start anyway");
        }

        await page.GetByTestId("status").GetByText("Recording").WaitForAsync();
    }

    /// <summary>
    /// Another live page, with its circuit but not its signals, since drawing them would take this computer's cores
    /// from the server.
    /// </summary>
    public async Task OpenWithoutSignalsAsync(int rigId)
    {
        var another = await page.Context.NewPageAsync();
        await another.RouteAsync("**/hubs/live/**", _ => { });
        await another.GotoAsync($"/rigs/{rigId}");
        await another.GetByTestId("status").GetByText("Recording").WaitForAsync();
    }

    /// <summary>Chooses the option that starts with the text.</summary>
    public async Task ChooseAsync(string label, string start)
    {
        await page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true }).ClickAsync();
        var startsWithText = new Regex($@"^\s*{Regex.Escape(start)}");
        var options = page.GetByRole(AriaRole.Option);
        await options.Filter(new() { HasTextRegex = startsWithText }).First.ClickAsync();
        await Assertions.Expect(options).ToHaveCountAsync(0);
    }

    public Task PressAsync(string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async ValueTask DisposeAsync()
    {
        // Leaving the page ends its circuit at once; closing the browser would keep it waiting for minutes.
        await page.GotoAsync("about:blank");
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private ILocator Field(string label) => page.GetByLabel(label, new() { Exact = true });
}
