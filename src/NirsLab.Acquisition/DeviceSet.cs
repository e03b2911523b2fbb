using NirsLab.Devices;

namespace NirsLab.Acquisition;

/// <summary>A run's open devices, with their streams numbered through.</summary>
internal sealed class DeviceSet : IAsyncDisposable
{
    private DeviceSet(IReadOnlyList<IDevice> devices)
    {
        Devices = devices;
        var streams = devices.SelectMany(device => device.Info.Streams).ToList();
        Streams =
        [
            .. streams.Select(
                (stream, index) =>
                    streams.Take(index).Count(earlier => earlier.Name == stream.Name) is > 0 and var namesakes
                        ? stream with
                        {
                            Name = $"{stream.Name} {namesakes + 1}",
                        }
                        : stream
            ),
        ];
    }

    public IReadOnlyList<IDevice> Devices { get; }

    public IReadOnlyList<StreamInfo> Streams { get; }

    public Montage Montage =>
        (Devices.FirstOrDefault(IsOptical) ?? Devices[0]).Info.Montage with
        {
            Electrodes =
            [
                .. Devices
                    .SelectMany(device => device.Info.Montage.Electrodes)
                    .DistinctBy(electrode => electrode.Label),
            ],
        };

    public IReadOnlyList<string> Names => [.. Devices.Select(device => device.Info.Name)];

    public IReadOnlyList<string> Notices =>
        [.. Devices.SelectMany(device => device.Info.Warnings.Concat(device.Info.Notices))];

    public IReadOnlyList<string> Warnings => [.. Devices.SelectMany(device => device.Info.Warnings)];

    /// <summary>Null unless a recording is being replayed.</summary>
    public IReadOnlyList<Marker>? KnownMarkers =>
        Devices.Any(device => device.Info.KnownMarkers is not null)
            ? [.. Devices.SelectMany(device => device.Info.KnownMarkers ?? []).OrderBy(marker => marker.OnsetSeconds)]
            : null;

    public double? DurationSeconds => Devices.Max(device => device.Info.DurationSeconds);

    public static async Task<DeviceSet> OpenAsync(IReadOnlyList<DeviceSettings> settings)
    {
        var opening = settings.Select(device => Task.Run(() => device.OpenAsync(CancellationToken.None))).ToList();
        try
        {
            var devices = await Task.WhenAll(opening);
            if (devices.Count(IsOptical) > 1)
            {
                throw new InputException(
                    "A session takes one optical device, because it has one montage. Record each in a session of its own."
                );
            }

            if (devices.All(device => device.Info.Streams.Count == 0))
            {
                throw new InputException("These devices send only markers. Add one that sends a signal.");
            }

            return new DeviceSet(devices);
        }
        catch
        {
            await new DeviceSet([
                .. opening.Where(task => task.IsCompletedSuccessfully).Select(task => task.Result),
            ]).DisposeAsync();
            throw;
        }
    }

    public int FirstStreamOf(int device) => Devices.Take(device).Sum(earlier => earlier.Info.Streams.Count);

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(Devices.Select(device => Task.Run(async () => await device.DisposeAsync())));

    private static bool IsOptical(IDevice device) => device.Info.Streams.Any(stream => stream.IsOptical);
}
