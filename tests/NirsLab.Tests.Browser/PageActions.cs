using System.Text.RegularExpressions;
using Microsoft.Playwright;
using NirsLab.Formats;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Browser;

/// <summary>What a person does on a page, by the words that they see.</summary>
internal static class PageActions
{
    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Link(this IPage page, string name) =>
        page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public static ILocator Field(this IPage page, string label) => page.GetByLabel(label, new() { Exact = true });

    public static Task ShowsAsync(this ILocator locator, string text) =>
        Assertions.Expect(locator).ToContainTextAsync(text);

    public static Task ShowsAsync(this IPage page, string text) => page.Locator("body").ShowsAsync(text);

    public static Task StatusIsAsync(this IPage page, string text) => page.GetByTestId("status").ShowsAsync(text);

    /// <summary>
    /// The first truthy value of a script expression, tried on every frame. Playwright's own wait needs eval, which the
    /// pages forbid.
    /// </summary>
    public static Task<T> UntilAsync<T>(this IPage page, string expression) =>
        page.EvaluateAsync<T>(
                "async () => "
                    + $"{{ while (!({expression})) await new Promise(requestAnimationFrame); return {expression}; }}"
            )
            .WaitAsync(Wait.Limit);

    /// <summary>Chooses the option that starts with the text.</summary>
    public static async Task ChooseAsync(this IPage page, string label, string start)
    {
        await page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true }).ClickAsync();
        var startsWithText = new Regex($@"^\s*{Regex.Escape(start)}");
        var options = page.GetByRole(AriaRole.Option);
        await options.Filter(new() { HasTextRegex = startsWithText }).First.ClickAsync();
        await Assertions.Expect(options).ToHaveCountAsync(0);
    }

    public static async Task EnterAsync(this IPage page, string label, string text)
    {
        await page.Field(label).FillAsync(text);
        await page.Field(label).BlurAsync();
    }

    public static async Task<IPage> SignInAsync(this Chromium chromium, TestLab lab, string name, string path)
    {
        lab.CloseBrowser = chromium.CloseAsync;
        var page = await chromium.OpenAsync(lab.Url(path).ToString());
        await page.Field("User name").FillAsync(name);
        await page.Field("Password").FillAsync(TestLab.Password);
        await page.Button("Sign in").ClickAsync();
        await page.Link("Rigs").WaitForAsync();
        return page;
    }

    /// <summary>Pairs a browser with no account by typing the code that the operator sees.</summary>
    public static async Task<IPage> PairScreenAsync(this Chromium chromium, IPage operatorPage)
    {
        await operatorPage.Button("Subject screen").ClickAsync();
        var code = await operatorPage.GetByTestId("pairing-code").InnerTextAsync();
        var screen = await chromium.OpenAsync(new Uri(new Uri(operatorPage.Url), "/screen").ToString());
        await screen.Locator("#code").FillAsync(code);
        await screen.Button("Pair").ClickAsync();
        await screen.Locator("#cue").ShowsAsync("Ready");
        await operatorPage.Button("Close").ClickAsync();
        await operatorPage.GetByTestId("screen-state").ShowsAsync("Screen connected");
        return screen;
    }

    /// <summary>A page of the subject screen ignores keys in its first moment.</summary>
    public static Task PressUntilAsync(this IPage screen, string key, string nextCue) =>
        Wait.UntilAsync(async () =>
        {
            await screen.Keyboard.PressAsync(key);
            return await screen.Locator("#cue").InnerTextAsync() == nextCue;
        });

    public static async Task UploadAsync(this IPage page, params string[] paths)
    {
        await page.Link("Import").ClickAsync();
        await Assertions.Expect(page.Field("Recording files")).ToBeEnabledAsync();
        await page.Field("Recording files").SetInputFilesAsync(paths);
    }

    public static async Task CreateSessionAsync(this IPage page, string subject)
    {
        await page.ChooseAsync("Subject", subject);
        await page.Button("Create session").ClickAsync();
        await page.ShowsAsync($"Stored as a session of {subject}");
    }

    /// <summary>Clicks a control, and returns the text of the file that it downloads.</summary>
    public static async Task<string> DownloadTextAsync(this ILocator control)
    {
        var download = await control.Page.RunAndWaitForDownloadAsync(() => control.ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public static async Task<Recording> DownloadAsync(this IPage page, string path, string format = "SNIRF")
    {
        await page.GetByText("Download", new() { Exact = true }).ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.Link(format).ClickAsync());
        await download.SaveAsAsync(path);
        return RecordingFiles.Read(path);
    }
}
