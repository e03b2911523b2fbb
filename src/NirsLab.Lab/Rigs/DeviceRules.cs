using NirsLab.Devices;
using NirsLab.Devices.Demodulation;
using NirsLab.Devices.FieldTrip;
using NirsLab.Devices.Instruments;
using NirsLab.Devices.Lsl;
using NirsLab.Devices.Oxymon;
using NirsLab.Devices.Serial;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;
using NirsLab.Formats.Tables;

namespace NirsLab.Lab.Rigs;

/// <summary>
/// Refuses devices that could not run, so that a bad setting is found before a subject is waiting. A real instrument is
/// not connected to, since it may be switched off while it is set up.
/// </summary>
internal static class DeviceRules
{
    private const int MaxDevices = 12;

    public static async Task CheckAsync(Rig rig, IReadOnlyList<DeviceSettings> devices)
    {
        if (devices.Count > MaxDevices)
        {
            throw new InputException($"A rig takes up to {MaxDevices} devices.");
        }

        foreach (var (index, device) in devices.Index())
        {
            try
            {
                await CheckAsync(device.FittedToRig(rig, LslScope.Machine));
            }
            catch (InputException error)
            {
                throw new InputException($"Device {index + 1}, {device.Driver.Title}: {error.Message}", error);
            }
        }

        if (devices.Count(IsOptical) > 1)
        {
            throw new InputException("Only one of a rig's devices may be optical. Remove the others.");
        }
    }

    private static async Task CheckAsync(DeviceSettings device)
    {
        if (device is SimulatorSettings or BenchSettings)
        {
            var opened = await device.OpenAsync(CancellationToken.None);
            await opened.DisposeAsync();
            return;
        }

        if (FindProblem(device) is { } problem)
        {
            throw new InputException(problem);
        }

        if (device is InstrumentSettings instrument)
        {
            CheckChannelMap(instrument);
            await CheckSharedSettingsAsync(instrument);
        }
    }

    private static string? FindProblem(DeviceSettings device) =>
        device switch
        {
            LslSettings lsl when string.IsNullOrWhiteSpace(lsl.Name) => "Name the stream, or press “Find streams”.",
            SerialSettings serial when string.IsNullOrWhiteSpace(serial.Port) => "Name the serial port.",
            SerialSettings { BaudRate: <= 0 } => "Give the board's baud rate, such as 115200.",
            FieldTripSettings buffer when string.IsNullOrWhiteSpace(buffer.Host) => "Name the buffer's computer.",
            FieldTripSettings { Port: < 1 or > ushort.MaxValue } => $"The port must be from 1 to {ushort.MaxValue}.",
            OxymonSettings oxymon when string.IsNullOrWhiteSpace(oxymon.Path) => "Name the file or folder.",
            WavSettings wav when string.IsNullOrWhiteSpace(wav.Path) => "Name the file.",
            WaveformSettings { Demodulation: not null, Montage: null } =>
                "Demodulation needs to know the optodes. Give the rig a montage first, with Edit on the Rigs page.",
            _ => null,
        };

    private static void CheckChannelMap(InstrumentSettings instrument)
    {
        if (instrument is { Demodulation: null, Map: { Count: > 0 } columns })
        {
            // Making the streams refuses a bad name or unit, at any rate.
            var headings = Enumerable.Range(1, columns.Count).Select(number => $"{number}");
            new ChannelMap([.. headings], columns).Streams(instrument.Driver.Title, rateHz: 1);
        }
    }

    private static async Task CheckSharedSettingsAsync(InstrumentSettings instrument)
    {
        try
        {
            // An instrument checks its delay, rate and distance first, and then gives up before it connects.
            await instrument.OpenAsync(new CancellationToken(canceled: true));
        }
        catch (OperationCanceledException)
        {
            // The settings are in order.
        }
    }

    private static bool IsOptical(DeviceSettings device) =>
        device switch
        {
            SimulatorSettings or WaveformSettings { Demodulation: not null } => true,
            InstrumentSettings { Map: { } map } => map.Any(IsOptical),
            _ => false,
        };

    private static bool IsOptical(ColumnMapping channel) =>
        channel.Role is ColumnRole.Intensity or ColumnRole.OpticalDensity or ColumnRole.Hemoglobin;
}
