using NirsLab.Devices;

namespace NirsLab.Acquisition;

/// <summary>Holds a session's open devices, and lists all their streams in one sequence.</summary>
internal sealed class DeviceSet : IAsyncDisposable
{
    private DeviceSet(IReadOnlyList<IDevice> devices)
    {
        Devices = devices;
        Streams = NumberRepeatedNames(devices.SelectMany(device => device.Info.Streams));
    }

    public IReadOnlyList<IDevice> Devices { get; }

    public IReadOnlyList<StreamInfo> Streams { get; }

    /// <summary>This is the optical device's montage, with the electrodes of all devices.</summary>
    public Montage Montage
    {
        get
        {
            var mainDevice = Devices.FirstOrDefault(IsOptical) ?? Devices[0];
            var electrodes = Devices
                .SelectMany(device => device.Info.Montage.Electrodes)
                .DistinctBy(electrode => electrode.Label);
            return mainDevice.Info.Montage with { Electrodes = [.. electrodes] };
        }
    }

    public IReadOnlyList<string> Names => [.. Devices.Select(device => device.Info.Name)];

    public IReadOnlyList<string> Notices =>
        [.. Devices.SelectMany(device => device.Info.Warnings.Concat(device.Info.Notices))];

    public IReadOnlyList<string> Warnings => [.. Devices.SelectMany(device => device.Info.Warnings)];

    /// <summary>
    /// These are the markers of a recording that is being replayed. They are null for any other session.
    /// </summary>
    public IReadOnlyList<Marker>? KnownMarkers
    {
        get
        {
            if (Devices.All(device => device.Info.KnownMarkers is null))
            {
                return null;
            }

            var markers = Devices.SelectMany(device => device.Info.KnownMarkers ?? []);
            return [.. markers.OrderBy(marker => marker.OnsetSeconds)];
        }
    }

    public double? DurationSeconds => Devices.Max(device => device.Info.DurationSeconds);

    /// <summary>Opens all devices at once. If one fails or they do not go together, closes them all again.</summary>
    public static async Task<DeviceSet> OpenAsync(IReadOnlyList<DeviceSettings> settings)
    {
        var opening = settings.Select(device => Task.Run(() => device.OpenAsync(CancellationToken.None))).ToList();
        try
        {
            var devices = await Task.WhenAll(opening);
            if (devices.Count(IsOptical) > 1)
            {
                throw new InputException(
                    "A session takes one optical device, because it has one montage. "
                        + "Record each in a session of its own."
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
            var opened = opening.Where(task => task.IsCompletedSuccessfully).Select(task => task.Result);
            await CloseAsync(opened);
            throw;
        }
    }

    /// <summary>Returns the index in <see cref="Streams"/> of a device's first stream.</summary>
    public int FirstStreamOf(int device) => Devices.Take(device).Sum(earlier => earlier.Info.Streams.Count);

    public async ValueTask DisposeAsync() => await CloseAsync(Devices);

    private static Task CloseAsync(IEnumerable<IDevice> devices)
    {
        // Each closes on a thread of its own, so that one that blocks cannot hold up the others.
        var closing = devices.Select(device => Task.Run(() => device.DisposeAsync().AsTask()));
        return Task.WhenAll(closing);
    }

    /// <summary>Tells streams of the same name apart, as in "EEG" and "EEG 2".</summary>
    private static List<StreamInfo> NumberRepeatedNames(IEnumerable<StreamInfo> streams)
    {
        var counts = new Dictionary<string, int>();
        var numbered = new List<StreamInfo>();
        foreach (var stream in streams)
        {
            var number = counts.GetValueOrDefault(stream.Name) + 1;
            counts[stream.Name] = number;
            numbered.Add(number == 1 ? stream : stream with { Name = $"{stream.Name} {number}" });
        }

        return numbered;
    }

    private static bool IsOptical(IDevice device) => device.Info.Streams.Any(stream => stream.IsOptical);
}
