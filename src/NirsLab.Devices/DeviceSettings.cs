using System.Text.Json.Serialization;

namespace NirsLab.Devices;

/// <summary>All that is needed to open a device. Rigs and sessions store it.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "driver")]
[JsonDerivedType(typeof(SimulatorSettings), "simulator")]
[JsonDerivedType(typeof(ReplaySettings), "replay")]
public abstract record DeviceSettings
{
    /// <exception cref="InputException">The device cannot be opened.</exception>
    public abstract Task<IDevice> OpenAsync(CancellationToken cancellation);

    /// <summary>From a source as the command line spells it.</summary>
    public static DeviceSettings Parse(string source) => source.Split(':', 2) switch
    {
        ["simulator"] => new SimulatorSettings(),
        ["replay", { Length: > 0 } path] => new ReplaySettings(path),
        _ => throw new InputException($"\"{source}\" is not a source. Use simulator or replay:PATH."),
    };
}
