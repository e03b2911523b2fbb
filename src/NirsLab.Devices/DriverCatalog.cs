using System.Reflection;

namespace NirsLab.Devices;

/// <summary>Lists the drivers that are registered on <see cref="DeviceSettings"/>.</summary>
public static class DriverCatalog
{
    public static IReadOnlyList<DeviceDriver> All { get; } =
    [.. typeof(DeviceSettings).GetCustomAttributes<DriverAttribute>().Select(attribute => attribute.Driver)];

    /// <summary>These are the devices that a rig is offered, with the simulated ones last.</summary>
    public static IReadOnlyList<DeviceSettings> Starters { get; } =
    [.. All.OrderBy(driver => driver.IsSimulated).Select(driver => driver.Starter).OfType<DeviceSettings>()];

    /// <summary>Lists how each kind of device is written on the command line, as "a, b or c".</summary>
    public static string Syntaxes
    {
        get
        {
            var syntaxes = All.Select(driver => driver.Syntax).OfType<string>().ToList();
            return $"{string.Join(", ", syntaxes[..^1])} or {syntaxes[^1]}";
        }
    }

    public static DeviceDriver For(Type settingsType) =>
        All.FirstOrDefault(driver => driver.SettingsType == settingsType)
        ?? throw new InvalidOperationException($"No driver is registered for {settingsType.Name}.");

    /// <summary>
    /// Reads a device from the command line: a driver's name, optionally with a colon and an argument.
    /// </summary>
    public static DeviceSettings Parse(string text)
    {
        var parts = text.Split(':', 2);
        var driver = All.FirstOrDefault(candidate => candidate.Name == parts[0]);
        var argument = parts.ElementAtOrDefault(1);
        var settings = driver?.Parse(argument);
        if (settings is null)
        {
            throw new InputException($"\"{text}\" is not a source. Use {Syntaxes}.");
        }

        return settings;
    }
}
