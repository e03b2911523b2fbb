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

    [Theory]
    [InlineData(null, "does not exist")]
    [InlineData(0.0, "1 to 100 mm")]
    [InlineData(double.NaN, "1 to 100 mm")]
    public async Task Replay_refuses_a_missing_file_or_an_impossible_distance(double? distanceMm, string cause)
    {
        using var folder = new TempFolder();
        var settings = new ReplaySettings(folder.PathOf("absent.snirf"), distanceMm);

        Assert.Contains(cause, (await Assert.ThrowsAsync<InputException>(() => settings.OpenAsync(CancellationToken.None))).Message);
    }
}
