using System.Text.Json.Serialization;

namespace NirsLab.Devices;

/// <summary>
/// Registers a driver on <see cref="DeviceSettings"/>, and tells the JSON serializer its stored name.
/// </summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
internal abstract class DriverAttribute(DeviceDriver driver)
    : JsonDerivedTypeAttribute(driver.SettingsType, driver.Name)
{
    public DeviceDriver Driver => driver;
}

/// <summary>Registers the driver of a given type.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
internal sealed class DriverAttribute<TDriver>() : DriverAttribute(new TDriver())
    where TDriver : DeviceDriver, new();
