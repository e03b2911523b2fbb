using NirsLab.Devices;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;
using NirsLab.Tests.Unit.Core;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks what every registered driver says of itself.</summary>
public sealed class DriverDescriptionTests
{
    public static TheoryData<string> Drivers { get; } = [.. DriverCatalog.All.Select(driver => driver.Name)];

    [Theory]
    [MemberData(nameof(Drivers))]
    public void A_driver_names_stores_and_edits_its_own_settings(string name)
    {
        var driver = Assert.Single(DriverCatalog.All, candidate => candidate.Name == name);
        var parsed = driver.Syntax is null ? null : DriverCatalog.Parse(driver.Syntax.Replace("PORT", "1"));
        var settings = driver.Starter ?? parsed;

        Assert.NotNull(settings);
        Assert.Single(DriverCatalog.All, other => other.Title == driver.Title);
        Assert.Same(driver, settings.Driver);
        Assert.Same(driver, (parsed ?? settings).Driver);
        Assert.StartsWith(driver.Title, settings.Summary);
        Assert.Equal(settings is InstrumentSettings, driver.IsRealTime);
        Assert.StartsWith($"{{\"driver\":\"{name}\"", StoredJson.Write(settings));
        Assert.Equal(settings, StoredJson.Read<DeviceSettings>(StoredJson.Write(settings)));
        DescribedFieldAssert.AreEditable([.. driver.Fields, .. driver.SharedFields], settings);
    }

    [Fact]
    public void Every_driver_is_registered()
    {
        var types = typeof(DeviceDriver).Assembly.GetTypes();
        var drivers = types.Where(type => type.IsSubclassOf(typeof(DeviceDriver)) && !type.IsAbstract);

        Assert.Empty(drivers.Except(DriverCatalog.All.Select(driver => driver.GetType())));
    }

    [Fact]
    public void A_rig_is_offered_real_devices_before_simulated_ones()
    {
        var offered = DriverCatalog.Starters.Select(starter => starter.Driver).ToList();

        Assert.Equal("LSL stream", offered[0].Title);
        Assert.All(offered.SkipWhile(driver => !driver.IsSimulated), driver => Assert.True(driver.IsSimulated));
    }

    [Fact]
    public void A_summary_tells_a_device_from_others_of_its_kind()
    {
        Assert.Equal("Simulated subject, 10 Hz, with EEG", new SimulatorSettings { Eeg = true }.Summary);
        Assert.Equal("LSL stream Aurora", new LslSettings("Aurora").Summary);
        Assert.Equal("Serial board on COM3", new SerialSettings("COM3").Summary);
    }
}
