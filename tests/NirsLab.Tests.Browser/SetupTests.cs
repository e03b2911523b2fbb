using Microsoft.Playwright;
using NirsLab.Acquisition;
using NirsLab.Devices.Simulator;
using NirsLab.Lab.Live;
using NirsLab.Lab.Rigs;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>Checks the live page's set-up bar in a browser.</summary>
public sealed class SetupTests
{
    [Fact]
    public async Task A_subject_who_is_being_recorded_on_another_rig_is_started_only_after_a_question()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var second = await lab.Get<RigService>()
            .SaveAsync(lab.Operator, 0, "Second rig", "", [new SimulatorSettings()]);
        await lab.Get<LiveService>().RecordAsync(lab.Operator, lab.Setup);
        var page = await chromium.SignInAsync(lab, "operator", $"/rigs/{second}");
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", "None");

        await page.Button("Start").ClickAsync();
        await page.ShowsAsync("P-01 is being recorded on another rig.");
        await page.Button("Cancel").ClickAsync();
        await Expect(page.Button("Start")).ToBeEnabledAsync();
        Assert.Equal(lab.RigId, Assert.Single(lab.Get<AcquisitionService>().Sessions()).Plan.RigId);

        await page.Button("Start").ClickAsync();
        await page.Button("Start anyway").ClickAsync();
        await page.StatusIsAsync("Recording");
    }

    [Fact]
    public async Task A_waiting_rig_page_offers_new_subjects_and_recordings_and_keeps_the_choice()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", $"/rigs/{lab.RigId}");
        await page.ChooseAsync("Subject", "P-01");

        await lab.AddSessionAsync(await lab.AddSubjectAsync("A-01"), 1, trials: 1);

        var options = page.GetByRole(AriaRole.Option);
        await page.GetByRole(AriaRole.Combobox, new() { Name = "Source" }).ClickAsync();
        await options.Last.ShowsAsync("Replay of simulated · A-01");
        await options.First.ClickAsync();
        await Expect(options).ToHaveCountAsync(0);

        await page.GetByRole(AriaRole.Combobox, new() { Name = "Subject" }).ClickAsync();
        await Expect(options).ToHaveTextAsync(["P-01 · Study", "A-01 · Study"]);
        await Expect(page.GetByRole(AriaRole.Option, new() { Selected = true })).ToHaveTextAsync("P-01 · Study");
    }
}
