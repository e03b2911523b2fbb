using NirsLab.Devices.Simulator;
using NirsLab.Lab.Rigs;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>Follows a pipeline from its editor through the signal check into a stored session.</summary>
public sealed class SignalTests
{
    [Fact]
    public async Task A_pipeline_is_built_saved_in_versions_and_frozen_in_a_session_whose_loose_optode_is_named()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        await lab.RecordAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/pipelines/new");
        await page.EnterAsync("Name", "Scalp");
        await page.Button("Move Beer-Lambert up").ClickAsync();
        await page.Part("Beer-Lambert").ShowsAsync("it takes optical density, but was given light intensity");
        await page.Button("Move Beer-Lambert down").ClickAsync();
        await Expect(page.Part("Beer-Lambert").GetByRole(Microsoft.Playwright.AriaRole.Alert)).ToHaveCountAsync(0);
        await page.ChooseAsync("Add a stage", "Short-channel regression");
        await page.ChooseAsync("Fit", "offline");
        await page.Part("Short-channel regression").ShowsAsync("cannot run live");
        await page.ChooseAsync("Fit", "recursive");
        await page.ShowsAsync("Before and after Short-channel regression");
        await Expect(page.GetByTestId("before-after").Locator(".scatterlayer .trace")).ToHaveCountAsync(4);
        await page.Button("Save").ClickAsync();
        await Expect(page.Field("Version")).ToHaveValueAsync("1, by operator");
        await page.EnterAsync("High cut-off (Hz)", "0.1");
        await page.Button("Save").ClickAsync();
        await Expect(page.Field("Version")).ToHaveValueAsync("2, by operator");

        await lab.Get<RigService>()
            .SaveAsync(
                lab.Operator,
                lab.RigId,
                "Rig",
                "",
                [new SimulatorSettings { Faults = [new(SimulatedFaultKind.Loose, "S2")] }],
                pipelineName: "Scalp"
            );
        await page.GotoAsync($"/rigs/{lab.RigId}");
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", "None");
        await page.ChooseAsync("Speed", "10×");
        await page.Button("Check signals").ClickAsync();
        await page.GetByTestId("advice").GetByText("S2: no pulse").ClickAsync();
        await Expect(page.Locator(".optode.bad")).ToHaveAttributeAsync("data-optode", "S2");
        await page.GetByTestId("figures").ShowsAsync("no pulse");
        await Drawn.UntilAsync(page, "channel", drawn => drawn.WavelengthColumns > 0.7);
        await page.Button("Start").ClickAsync();

        // Until then the page still shows the preview, whose channels are masked already.
        await page.StatusIsAsync("Recording");
        await page.GetByTestId("stages").ShowsAsync("Short-channel regression");
        await page.Locator(".bad-count", new() { HasText = "4 masked" }).ClickAsync();
        await page.GetByTestId("advice").ShowsAsync("S2: no pulse");
        await page.Button("Stop").ClickAsync();
        await page.Button("Stop session").ClickAsync();
        await page.Link("Review this session").ClickAsync();

        await page.GetByTestId("live-pipeline").ShowsAsync("Scalp, version 2");
        await page.GetByTestId("live-pipeline").ShowsAsync("0.01–0.1 Hz");
        await page.GetByTestId("quality").ShowsAsync("no pulse");
    }
}
