using NirsLab.Devices;
using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Simulator;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks how the command line names devices.</summary>
public sealed class DeviceSettingsTests
{
    [Fact]
    public void A_source_names_its_driver()
    {
        Assert.Equal(new SimulatorSettings(), DriverCatalog.Parse("simulator"));
        Assert.Equal(new ReplaySettings(@"C:\data\run 1.snirf"), DriverCatalog.Parse(@"replay:C:\data\run 1.snirf"));
        Assert.Equal(new LslSettings("EEG: 1"), DriverCatalog.Parse("lsl:EEG: 1"));
        Assert.Equal(new FieldTripSettings("::1", 1972), DriverCatalog.Parse("fieldtrip:::1:1972"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("replay")]
    [InlineData("replay:")]
    [InlineData("simulator:fast")]
    [InlineData("camera:1")]
    [InlineData("fieldtrip:localhost")]
    public void Any_other_source_is_told_what_exists(string source) =>
        Assert.Contains(
            "simulator, replay:PATH, lsl:NAME",
            Assert.Throws<InputException>(() => DriverCatalog.Parse(source)).Message
        );

    [Theory]
    [InlineData(1.9)]
    [InlineData(101)]
    [InlineData(double.NaN)]
    public async Task The_simulator_refuses_a_rate_outside_its_range(double rateHz)
    {
        var settings = new SimulatorSettings(rateHz);

        var refusal = await Assert.ThrowsAsync<InputException>(() => settings.OpenAsync(CancellationToken.None));

        Assert.Contains("2 to 100 Hz", refusal.Message);
    }
}
