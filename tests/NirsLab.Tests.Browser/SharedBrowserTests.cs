using Microsoft.Playwright;
using NirsLab.Lab.Rigs;
using NirsLab.Lab.Screens;
using NirsLab.Storage;
using NirsLab.Storage.Catalog;
using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Browser;

/// <summary>Checks what the windows of one browser share, and what they must not.</summary>
public sealed class SharedBrowserTests
{
    [Fact]
    public async Task Signing_out_takes_the_browsers_other_tab_to_the_sign_in_page()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var otherTab = await chromium.SignInAsync(lab, "operator", "/subjects");
        await otherTab.ShowsAsync("P-01");
        var tab = await otherTab.Context.NewPageAsync();

        await tab.GotoAsync(lab.Url("/signout").ToString());
        await tab.Button("Sign out").ClickAsync();

        await Assertions.Expect(otherTab.Button("Sign in")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_reopened_subject_window_asks_which_of_two_rigs_it_serves_and_names_it()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        lab.CloseBrowser = chromium.CloseAsync;
        var firstName = (await lab.Get<RigService>().GetAsync(lab.RigId)).Name;
        await using var catalog = lab.Get<LabFolder>().OpenCatalog();
        var secondRig = new Rig { Name = "Second rig", DevicesJson = catalog.Rigs.Single().DevicesJson };
        catalog.Rigs.Add(secondRig);
        await catalog.SaveChangesAsync();
        async Task<string> LinkAsync(int rigId) =>
            $"{lab.Url("/screen")}#{await lab.Get<ScreenPairing>().OfferCodeAsync(lab.Operator, rigId)}";

        var first = await chromium.OpenAsync(await LinkAsync(lab.RigId));
        await first.Locator("#rig").ShowsAsync(firstName);
        var second = await first.Context.NewPageAsync();
        await second.GotoAsync(await LinkAsync(secondRig.Id));
        await second.Locator("#rig").ShowsAsync("Second rig");

        var reopened = await first.Context.NewPageAsync();
        await first.CloseAsync();
        await reopened.GotoAsync(lab.Url("/screen").ToString());
        await reopened.Button(firstName).ClickAsync();

        await reopened.Locator("#rig").ShowsAsync(firstName);
        await reopened.Locator("#cue").ShowsAsync("Ready");
    }
}
