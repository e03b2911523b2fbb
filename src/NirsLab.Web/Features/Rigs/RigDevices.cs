using NirsLab.Devices;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Oxymon;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;

namespace NirsLab.Web.Features.Rigs;

internal static class RigDevices
{
    /// <summary>What a rig can be given.</summary>
    public static IReadOnlyList<DeviceSettings> Starters { get; } =
    [
        new LslSettings(""),
        new FieldTripSettings(),
        new SerialSettings(""),
        new OxymonSettings(""),
        new WavSettings("") { Demodulation = new() },
        new SimulatorSettings(),
        new BenchSettings(),
    ];

    public static IReadOnlyList<DeviceSettings> Devices(this Rig rig) =>
        StoredJson.Read<List<DeviceSettings>>(rig.DevicesJson);

    /// <summary>As a run opens it: with the rig's montage and the lab's reach.</summary>
    public static DeviceSettings Fitted(this DeviceSettings device, Rig rig, LslScope scope) =>
        (device is LslSettings lsl ? lsl with { Scope = scope } : device) with
        {
            Montage = rig.Montage?.Layout(),
        };

    public static Rig WithDevices(this Rig rig, IReadOnlyList<DeviceSettings> devices)
    {
        rig.DevicesJson = StoredJson.Write(devices);
        return rig;
    }

    public static string KindOf(DeviceSettings device) =>
        device switch
        {
            LslSettings => "LSL stream",
            FieldTripSettings => "FieldTrip buffer",
            SerialSettings => "Serial board",
            OxymonSettings => "Oxymon",
            WavSettings => "WAV file",
            BenchSettings => "Simulated optical bench",
            _ => "Simulated subject",
        };

    public static string DescribeDevices(this Rig rig) =>
        rig.Devices() is [_, ..] devices
            ? string.Join(
                " + ",
                devices.Select(device =>
                    KindOf(device)
                    + device switch
                    {
                        SimulatorSettings simulator =>
                            $", {simulator.RateHz:0.##} Hz{(simulator.Eeg ? ", with EEG" : "")}",
                        LslSettings lsl => $" {lsl.Name}",
                        SerialSettings serial => $" on {serial.Port}",
                        _ => "",
                    }
                )
            )
            : "Replay only";
}
