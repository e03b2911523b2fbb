using System.Text.RegularExpressions;
using NirsLab.Lab.Access;
using NirsLab.Lab.Detectors;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

public sealed class DetectorTests
{
    [Fact]
    public async Task A_recording_is_compared_for_members_only_and_replayed_on_the_phase_plane()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/");
        await page.UploadAsync(await SimulatedFile.WriteAsync(lab.Temp.PathOf("taps.snirf"), 200));
        await page.CreateSessionAsync("P-01");
        await page.Link("Review").ClickAsync();
        await page.Link("Detectors").ClickAsync();

        await page.GetByTestId("calibrated").ShowsAsync("of 6");
        await page.ShowsAsync("This session has no EEG");
        await Expect(page.GetByTestId("roc").Locator(".legendtext"))
            .ToHaveTextAsync(["Threshold", "Slope", "Gamma correlation"]);
        await page.ChooseAsync("Trial", "Rest before trial 3");
        await page.GetByTestId("phase-summary").ShowsAsync("Rest before trial 3 is farthest out");
        await Expect(page.Locator(".radius-maps canvas")).ToHaveCountAsync(7);
        await page.Field("tap").UncheckAsync();
        await page.ShowsAsync("No marker stands for a task");
        var id = new Uri(page.Url).Segments[^2].TrimEnd('/');
        await Assert.ThrowsAsync<NotFoundException>(() =>
            lab.Get<DetectorService>().CompareAsync(lab.Outsider, id, new(), default)
        );

        await page.Link("Back to review").ClickAsync();
        await page.Button("Replay").ClickAsync();
        await page.ChooseAsync("Speed", "10×");
        await page.Button("Start").ClickAsync();
        await page.StatusIsAsync("Recording");
        await page.ChooseAsync("Map", "Phase plane");
        await page.ChooseAsync("Pair", "S2_");
        await Expect(page.Locator("[data-chart=phase]"))
            .ToHaveAttributeAsync("aria-label", new Regex(@"of S2_.* Phase [1-8].*rest circle, 0\.\d+ µM"));
        await Drawn.UntilAsync(page, "phase", drawn => drawn.AccentColumns > 0.02);
        Assert.False(
            await page.EvaluateAsync<bool>("document.documentElement.scrollHeight > innerHeight"),
            "The live page must fit a laptop."
        );
    }
}
