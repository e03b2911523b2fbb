using System.Text.Json.Serialization;
using NirsLab.Devices.Simulator;

namespace NirsLab.Devices;

public sealed record SimulatorSettings(double RateHz = 10) : DeviceSettings
{
    /// <summary>What the subject wears; null for its own cap. The rig keeps it, so it is not stored here.</summary>
    [JsonIgnore]
    public Montage? Montage { get; init; }

    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.Run<IDevice>(
        () => RateHz is >= 2 and <= 100
            ? new SimulatorDevice(Montage is null ? Cap.Standard : Cap.Of(Montage), RateHz)
            : throw new InputException($"The simulated subject cannot be sampled at {RateHz} Hz. Choose 2 to 100 Hz."),
        CancellationToken.None);
}
