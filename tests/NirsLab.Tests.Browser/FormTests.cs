using NirsLab.Lab.Studies;
using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>Checks what only a browser does to a form: double clicks, half-typed dates and lost connections.</summary>
public sealed class FormTests
{
    [Fact]
    public async Task A_double_click_leaves_the_invitations_link_open_and_a_typed_year_stays()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "admin", "/users");
        await page.Button("Invite user").ClickAsync();
        await page.EnterAsync("User name", "newcomer");
        await page.Button("Save").ClickAsync();

        // The second click lands on the button that has appeared under the pointer.
        await page.Button("Close").HoverAsync();
        await page.Mouse.DownAsync(new() { ClickCount = 2 });
        await page.Mouse.UpAsync(new() { ClickCount = 2 });
        await page.Button("Close").ClickAsync(new() { Timeout = 5000 });

        await page.Link("Sessions").ClickAsync();
        await page.Field("From (UTC)").PressSequentiallyAsync("03042021", new() { Delay = 60 });
        await page.UntilAsync<bool>("location.search.includes('2021')");
        await Expect(page.Field("From (UTC)")).ToHaveValueAsync("2021-03-04");
    }

    [Fact]
    public async Task A_form_that_is_saved_during_a_network_cut_is_kept_and_its_user_is_told()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        chromium.LosesItsServer = true;
        using var network = new SlowNetwork(lab.Server.Address);
        var page = await chromium.SignInAsync(lab, "operator", new Uri(network.Address, "/studies").ToString());
        await page.Button("New study").ClickAsync();
        await page.Field("Name").WaitForAsync();

        network.GoDown();
        await page.EnterAsync("Name", "Typed in the dark");
        await page.Button("Save").ClickAsync();
        network.ComeBack();

        await page.ShowsAsync("Not saved: the connection was lost.");
        await page.Button("Save").ClickAsync();
        await page.Link("Typed in the dark").WaitForAsync();
        Assert.Equal(2, (await lab.Get<StudyService>().ListAsync(lab.Operator)).Count);
    }

    [Fact]
    public async Task What_was_typed_is_shown_after_the_server_has_restarted()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        chromium.LosesItsServer = true;
        using var network = new SlowNetwork(lab.Server.Address);
        var page = await chromium.SignInAsync(lab, "operator", new Uri(network.Address, "/studies").ToString());
        await page.Button("New study").ClickAsync();
        await page.Field("Name").WaitForAsync();

        network.GoDown();
        await page.EnterAsync("Name", "Typed in the dark");
        await page.Button("Save").ClickAsync();
        await lab.RestartAsync();
        network.ComeBack();

        await page.ShowsAsync("The connection was lost as you saved.");
        await page.ShowsAsync("Name: Typed in the dark");
    }
}
