using Microsoft.Playwright;
using NirsLab.Devices.Lsl;
using NirsLab.Tests.Support.Lab;
using NirsLab.Tests.Support.Peers;

namespace NirsLab.Tests.Browser;

/// <summary>Checks a rig's Devices page in a browser, up to a recording from the device.</summary>
public sealed class DeviceTests
{
    [Fact]
    public async Task An_LSL_stream_with_no_description_is_found_mapped_and_recorded_and_the_bench_is_diagnosed()
    {
        await using var chromium = await Chromium.LaunchAsync();
        await using var lab = await TestLab.StartAsync();
        using var outlet = new LslInfo("Photon_Cap_<b>_RAW", "NIRS", 2, "float32", Outlets.RateHz, "").Open();
        using var peer = outlet.Counting(_ => 1.8e9);
        var page = await chromium.SignInAsync(lab, "operator", $"/rigs/{lab.RigId}/devices");
        await page.Button("Remove").ClickAsync();
        await page.Button("Simulated optical bench").ClickAsync();
        await page.ChooseAsync("Demodulation", "Code");
        await page.EnterAsync("Sample rate (Hz)", "16000");
        await page.Button("Plan").ClickAsync();
        var drive = await page.RunAndWaitForDownloadAsync(() =>
            page.Button("Download the LED drive as WAV").ClickAsync()
        );
        Assert.Equal("led-drive.wav", drive.SuggestedFilename);
        await page.Button("Diagnostics").ClickAsync();
        await page.GetByTestId("diagnostics").ShowsAsync("Time division");
        await page.Button("Remove").ClickAsync();

        await page.Button("LSL stream").ClickAsync();
        await page.Button("Find streams").ClickAsync();
        await page.Button($"Use {outlet.Info.Name}").ClickAsync();
        await page.EnterAsync("Pair distance (mm)", "30");
        await page.Button("Test connection").ClickAsync();
        await page.GetByTestId("check").ShowsAsync("Auxiliary: 2 channels at 50 Hz");
        await page.ChooseAsync("Column 1 holds", "Light intensity");
        await page.Button("Same below").First.ClickAsync();
        await page.EnterAsync("Column 1 name", "S1_D1 760");
        await page.EnterAsync("Column 2 name", "S1_D1 850");
        await page.Button("Use this map").ClickAsync();
        await page.GetByTestId("check").ShowsAsync("Light intensity: 2 channels");
        await page.Button("Save").ClickAsync();
        await Assertions.Expect(page.GetByTestId("save-state")).ToHaveTextAsync("Saved");

        await page.Link("Open the rig").ClickAsync();
        await page.ChooseAsync("Subject", "P-01");
        await page.ChooseAsync("Protocol", "None");
        await page.Button("Start").ClickAsync();
        await page.GetByRole(AriaRole.Dialog).ShowsAsync("such as Unix time");
        await page.Button("Start anyway").ClickAsync();
        await page.StatusIsAsync("Recording");
        await page.GetByTestId("streams").ShowsAsync("Photon_Cap_<b>_RAW");
    }
}
