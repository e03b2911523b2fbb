using NirsLab.Devices;

namespace NirsLab.Web.Features.Rigs;

internal static class RigDevices
{
    public static IReadOnlyList<DeviceSettings> Devices(this Rig rig) => StoredJson.Read<List<DeviceSettings>>(rig.DevicesJson);

    /// <summary>Its devices as a run opens them: the simulated subject wears the rig's montage.</summary>
    public static IReadOnlyList<DeviceSettings> FittedDevices(this Rig rig) =>
        [.. rig.Devices().Select(device => device is SimulatorSettings simulator ? simulator with { Montage = rig.Montage?.Layout() } : device)];

    public static Rig WithDevices(this Rig rig, IReadOnlyList<DeviceSettings> devices)
    {
        rig.DevicesJson = StoredJson.Write(devices);
        return rig;
    }

    public static string DescribeDevices(this Rig rig) => rig.Devices() is [SimulatorSettings simulator]
        ? $"Simulated subject, {simulator.RateHz:0.##} Hz{(simulator.Eeg ? ", with EEG" : "")}"
        : "Replay only";
}
