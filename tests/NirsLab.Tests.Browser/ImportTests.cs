using NirsLab.Tests.Support.Lab;
using static Microsoft.Playwright.Assertions;

namespace NirsLab.Tests.Browser;

/// <summary>Checks the import page and the montage editor in a browser.</summary>
public sealed class ImportTests
{
    [Fact]
    public async Task A_table_is_mapped_imported_reviewed_and_downloaded()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/");
        await File.WriteAllLinesAsync(
            lab.Temp.PathOf("rig.csv"),
            Enumerable.Range(0, 500).Select(row => $"{row % 7},5;{row % 3}").Prepend("front;back")
        );

        await page.UploadAsync(lab.Temp.PathOf("rig.csv"));
        await page.ChooseAsync("Column 1 holds", "EEG");
        await page.Button("Same below").First.ClickAsync();
        await page.EnterAsync("Sample rate (Hz)", "100");
        await page.Button("Read with these columns").ClickAsync();
        await page.GetByTestId("preview").ShowsAsync("2: front, back");
        await page.CreateSessionAsync("P-01");
        await page.Link("Review").ClickAsync();

        await page.Link("Signals").ClickAsync();
        await page.GetByTestId("raw").ShowsAsync("back");
        var downloaded = await page.DownloadAsync(lab.Temp.PathOf("out.csv"), "CSV");
        Assert.Equal([0.5, 0, 1.5, 1], downloaded.Main.Samples.Values.Take(4));
    }

    [Fact]
    public async Task A_montage_that_is_drawn_on_the_head_is_what_its_rig_records()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        var page = await chromium.SignInAsync(lab, "operator", "/montages/new");
        await page.EnterAsync("Name", "Mine");
        await page.Locator("[data-site=C3]").ClickAsync();
        await page.Field("Detector").CheckAsync();
        await page.Locator("[data-site=C1]").ClickAsync();
        await page.Field("Position").FillAsync("fc3");
        await page.Keyboard.PressAsync("Enter");
        await page.GetByTestId("summary").ShowsAsync("2 channels");
        await page.GetByTestId("channels").ShowsAsync("35.1 mm");
        await page.Button("Save").ClickAsync();
        await Expect(page.GetByTestId("save-state")).ToHaveTextAsync("Saved");

        await page.Link("Rigs").ClickAsync();
        await page.Button("Edit").ClickAsync();
        await page.ChooseAsync("Montage", "Mine");
        await page.Button("Save").ClickAsync();
        await page.Link("Open").ClickAsync();
        await page.ChooseAsync("Subject", "P-01");
        await page.Button("Check signals").ClickAsync();
        await page.Button("Traces").ClickAsync();

        await page.GetByTestId("streams").ShowsAsync("4 ch");
    }
}
