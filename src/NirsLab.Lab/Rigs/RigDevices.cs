using NirsLab.Devices;
using NirsLab.Devices.Lsl;

namespace NirsLab.Lab.Rigs;

/// <summary>Reads and writes the devices that a rig keeps as JSON.</summary>
public static class RigDevices
{
    public static IReadOnlyList<DeviceSettings> Devices(this Rig rig) =>
        StoredJson.Read<List<DeviceSettings>>(rig.DevicesJson);

    public static void SetDevices(this Rig rig, IReadOnlyList<DeviceSettings> devices) =>
        rig.DevicesJson = StoredJson.Write(devices);

    /// <summary>
    /// Returns a device's settings as a session opens them, with the rig's montage and the lab's LSL scope.
    /// </summary>
    public static DeviceSettings FittedToRig(this DeviceSettings device, Rig rig, LslScope scope) =>
        device.FittedTo(rig.Montage?.Layout(), scope);

    public static string DescribeDevices(this Rig rig)
    {
        var devices = rig.Devices();
        return devices.Count == 0 ? "Replay only" : string.Join(" + ", devices.Select(device => device.Summary));
    }
}
