using NirsLab.Devices;

namespace NirsLab.Tests.Devices;

public sealed class DeviceSettingsTests
{
    [Fact]
    public void A_source_names_its_driver()
    {
        Assert.Equal(new SimulatorSettings(), DeviceSettings.Parse("simulator"));
        Assert.Equal(new ReplaySettings(@"C:\data\run 1.snirf"), DeviceSettings.Parse(@"replay:C:\data\run 1.snirf"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("replay")]
    [InlineData("replay:")]
    [InlineData("simulator:fast")]
    [InlineData("camera:1")]
    public void Any_other_source_is_told_what_exists(string source) =>
        Assert.Contains("simulator or replay:PATH", Assert.Throws<InputException>(() => DeviceSettings.Parse(source)).Message);

    [Theory]
    [InlineData(1.9)]
    [InlineData(101)]
    [InlineData(double.NaN)]
    public async Task The_simulator_refuses_a_rate_outside_its_range(double rateHz) =>
        Assert.Contains("2 to 100 Hz", (await Assert.ThrowsAsync<InputException>(() => new SimulatorSettings(rateHz).OpenAsync(CancellationToken.None))).Message);

    [Fact]
    public async Task Replay_refuses_a_missing_file()
    {
        using var folder = new TempFolder();

        await Wait.RefusedAsync("does not exist", () => new ReplaySettings(folder.PathOf("absent.snirf")).OpenAsync(CancellationToken.None));
    }
}
