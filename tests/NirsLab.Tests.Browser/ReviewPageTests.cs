using Microsoft.Playwright;
using NirsLab.Devices.Simulator;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

public sealed class ReviewPageTests
{
    [Theory]
    [InlineData(1366, 768, Explicit = true)]
    [InlineData(768, 1024)]
    public async Task A_supervisor_goes_from_the_list_to_a_comment_an_approval_and_a_report(int width, int height)
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        await lab.ImportAsync(await SimulatedFile.RecordAsync(new SimulatorSettings { Eeg = true }, 150));
        await lab.AddSessionAsync(await lab.AddSubjectAsync("P-02"), 2, trials: 1);
        var page = await chromium.SignInAsync(lab, "supervisor", "/sessions");
        await page.SetViewportSizeAsync(width, height);
        await page.ChooseAsync("Subject", "P-01");
        await Expect(page.Link("Review")).ToHaveCountAsync(1);
        await page.Link("Review").ClickAsync();
        await page.GetByTestId("quality").ShowsAsync("No channel is left out");

        await page.EnterAsync("Comment", "Unfinished");
        await OpenAsync(page, "Quality", "[data-testid=quality-map] .hm");
        await OpenAsync(page, "EEG", "[data-testid=eeg-spectrum] .js-line");
        await OpenAsync(page, "Modes", "[data-testid=modes] .js-line");
        await OpenAsync(page, "Statistics", "[data-testid=head-averages] .js-line");
        await Expect(page.GetByTestId("glm-verdict"))
            .ToContainTextAsync(new System.Text.RegularExpressions.Regex("The strongest is S[12]_"));
        await OpenAsync(page, "Signals", "[data-testid=raw] .js-line");
        await Expect(page.Field("Comment")).ToHaveValueAsync("Unfinished");
        await page.Button("Mark a bad span").ClickAsync();
        await page.Button("Mark").ClickAsync();
        await page.ShowsAsync("Give the time at which it starts.");
        await page.Button("Cancel").ClickAsync();
        await page.Field("Moment").FillAsync("60");
        await page.GetByTestId("moment").ShowsAsync("1:00");
        await page.EnterAsync("Comment", "<i>Sneeze</i>");
        await page.Button("Add comment").ClickAsync();
        await page.GetByTestId("notes").ShowsAsync("60.0 s <i>Sneeze</i>");
        await page.Button("Approve").ClickAsync();
        await page.Locator(".page-head").ShowsAsync("Approved");

        // The address alone brings the view back.
        await page.ReloadAsync();
        await page.GetByTestId("moment").ShowsAsync("1:00");
        await page.Locator("[data-testid=raw] .js-line")
            .First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        var data = await page.Locator("[data-testid=raw] [title='Download its data as CSV']").DownloadTextAsync();
        Assert.Contains("S1_D3 760", data, StringComparison.Ordinal);
        var report = await page.Link("Report").DownloadTextAsync();
        Assert.Contains("Completed, approved", report, StringComparison.Ordinal);
        Assert.Contains("at 60.0 s: &lt;i&gt;Sneeze&lt;/i&gt;", report, StringComparison.Ordinal);

        await page.GotoAsync(lab.Url("/sessions?review=approved").ToString());
        await Expect(page.Locator("tbody tr")).ToContainTextAsync(["P-01"]);
        await Expect(page.Link("Review")).ToHaveCountAsync(1);
    }

    private static async Task OpenAsync(IPage page, string view, string drawn)
    {
        await page.Link(view).ClickAsync();
        await page.Locator(drawn).First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
        Assert.True(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            $"{view} is wider than the window."
        );
    }
}
