using System.Text.Json.Serialization;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Oxymon;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;

namespace NirsLab.Devices;

/// <summary>Holds all that is needed to open a device. Rigs and sessions store it.</summary>
/// <remarks>Each line below registers a driver, for storage, forms and the command line alike.</remarks>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "driver")]
[Driver<SimulatorDriver>]
[Driver<ReplayDriver>]
[Driver<LslDriver>]
[Driver<FieldTripDriver>]
[Driver<SerialDriver>]
[Driver<OxymonDriver>]
[Driver<WavDriver>]
[Driver<BenchDriver>]
public abstract record DeviceSettings
{
    /// <summary>
    /// This is the montage that the subject wears, or null for the device's own. It is stored with the rig, not with
    /// these settings.
    /// </summary>
    [JsonIgnore]
    public Montage? Montage { get; init; }

    /// <summary>This describes the driver that these settings are for.</summary>
    [JsonIgnore]
    public virtual DeviceDriver Driver => DriverCatalog.For(GetType());

    /// <summary>Sums up the settings in one line, such as "Simulated subject, 10 Hz, with EEG".</summary>
    [JsonIgnore]
    public string Summary => Driver.Summarize(this);

    /// <summary>Returns the settings as a rig opens them, with its montage and the lab's LSL scope.</summary>
    public virtual DeviceSettings FittedTo(Montage? montage, LslScope scope) => this with { Montage = montage };

    /// <summary>Connects to the device, and finds out what it will send.</summary>
    /// <exception cref="InputException">The device cannot be opened.</exception>
    public abstract Task<IDevice> OpenAsync(CancellationToken cancellation);
}
