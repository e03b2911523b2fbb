using NirsLab.Tests.Support.Lab;

namespace NirsLab.Tests.Browser;

public sealed class AdministrationTests
{
    [Fact]
    public async Task An_administrator_backs_up_and_disables_a_user_whose_open_page_then_closes()
    {
        await using var chromium = await Chromium.LaunchAsync();
        using var shelf = new TempFolder();
        await using var lab = await TestLab.StartAsync();
        var supervisor = await chromium.SignInAsync(lab, "supervisor", "/subjects");
        await supervisor.ShowsAsync("P-01");
        var page = await chromium.SignInAsync(lab, "admin", "/lab");

        await page.EnterAsync("Folder for backups", shelf.Root);
        await page.Button("Save and back up now").ClickAsync();
        await page.GetByTestId("backups").ShowsAsync("holds 1 backup");
        await page.Button("Check the data").ClickAsync();
        await page.GetByTestId("data-check").ShowsAsync("all are sound");
        Assert.True(File.Exists(Path.Combine(Assert.Single(Directory.GetDirectories(shelf.Root)), "catalog.db")));

        await page.Link("Users").ClickAsync();
        await page.Locator("tr", new() { HasText = "Supervisor" }).GetByText("Disable").ClickAsync();
        await page.Button("Disable the account").ClickAsync();
        await supervisor.Button("Sign in").WaitForAsync();
        await page.Button("Enable").WaitForAsync();
    }
}
