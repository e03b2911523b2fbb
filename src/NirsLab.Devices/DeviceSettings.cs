using System.Globalization;
using System.Text.Json.Serialization;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Oxymon;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;

namespace NirsLab.Devices;

/// <summary>All that is needed to open a device. Rigs and sessions store it.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "driver")]
[JsonDerivedType(typeof(SimulatorSettings), "simulator")]
[JsonDerivedType(typeof(ReplaySettings), "replay")]
[JsonDerivedType(typeof(LslSettings), "lsl")]
[JsonDerivedType(typeof(FieldTripSettings), "fieldtrip")]
[JsonDerivedType(typeof(SerialSettings), "serial")]
[JsonDerivedType(typeof(OxymonSettings), "oxymon")]
[JsonDerivedType(typeof(BenchSettings), "bench")]
[JsonDerivedType(typeof(WavSettings), "wav")]
public abstract record DeviceSettings
{
    internal const string Sources = "simulator, replay:PATH, lsl:NAME, fieldtrip:HOST:PORT, serial:PORT or oxymon:PATH";

    /// <summary>What the subject wears; null for the device's own. The rig keeps it, so it is not stored here.</summary>
    [JsonIgnore]
    public Montage? Montage { get; init; }

    /// <exception cref="InputException">The device cannot be opened.</exception>
    internal abstract Task<IDevice> OpenAsync(CancellationToken cancellation);

    /// <summary>From a source as the command line spells it.</summary>
    internal static DeviceSettings Parse(string source) =>
        source.Split(':', 2) switch
        {
            ["simulator"] => new SimulatorSettings(),
            ["replay", { Length: > 0 } path] => new ReplaySettings(path),
            ["lsl", { Length: > 0 } name] => new LslSettings(name),
            ["fieldtrip", var address]
                when address.LastIndexOf(':') is > 0 and var colon
                    && int.TryParse(address[(colon + 1)..], CultureInfo.InvariantCulture, out var port) =>
                new FieldTripSettings(address[..colon], port),
            ["serial", { Length: > 0 } port] => new SerialSettings(port),
            ["oxymon", { Length: > 0 } path] => new OxymonSettings(path),
            _ => throw new InputException($"\"{source}\" is not a source. Use {Sources}."),
        };
}
