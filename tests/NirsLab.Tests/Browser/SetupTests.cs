using NirsLab.Acquisition;
using NirsLab.Devices;
using NirsLab.Tests.Web;
using NirsLab.Web.Features.Live;
using NirsLab.Web.Features.Rigs;

namespace NirsLab.Tests.Browser;

public sealed class SetupTests
{
    [Fact]
    public async Task A_subject_who_is_being_recorded_on_another_rig_is_started_only_after_a_question()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var second = await lab.Get<RigService>().SaveAsync(lab.Operator, 0, "Second rig", "", [new SimulatorSettings()]);
        await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        var page = await chromium.SignInAsync(lab, "operator", $"/rigs/{second}");
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", "None");

        await page.Button("Start").ClickAsync();
        await page.ShowsAsync("P-01 is being recorded on another rig.");
        await page.Button("Cancel").ClickAsync();
        await Microsoft.Playwright.Assertions.Expect(page.Button("Start")).ToBeEnabledAsync();
        Assert.Equal(lab.RigId, Assert.Single(lab.Get<AcquisitionService>().Runs()).Plan.RigId);

        await page.Button("Start").ClickAsync();
        await page.Button("Start anyway").ClickAsync();
        await page.StatusIsAsync("Recording");
    }
}
