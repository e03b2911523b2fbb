using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Replay;

/// <summary>Plays a recording back with its original timing, gaps included.</summary>
internal sealed class ReplayDevice(Recording recording) : IDevice
{
    public DeviceInfo Info { get; } =
        new("Replay", [.. recording.Streams.Select(stream => stream.Info)], recording.Montage)
        {
            Notices = recording.Notices,
            KnownMarkers = recording.Markers,
            DurationSeconds = recording.Streams.Max(stream => stream.EndSeconds),
        };

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(
        DeviceContext context,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var pacer = new Pacer(context.Clock);
        using var streams = new ReplayCursor(recording.Streams);
        var markers = new Queue<Marker>(recording.Markers);

        while (streams.NextSeconds is { } sampleSeconds)
        {
            var dueSeconds = markers.TryPeek(out var next) ? Math.Min(next.OnsetSeconds, sampleSeconds) : sampleSeconds;
            var endSeconds = await pacer.NextBatchEndAsync(dueSeconds, cancellation);

            // Markers go first, so that whoever handles a sample already knows the events up to it.
            while (markers.TryPeek(out next) && next.OnsetSeconds <= endSeconds)
            {
                yield return new MarkerOutput(markers.Dequeue());
            }

            foreach (var output in streams.TakeUntil(endSeconds))
            {
                yield return output;
            }
        }

        // Markers after the last sample are not waited for: a stray one could be hours away.
        foreach (var marker in markers)
        {
            yield return new MarkerOutput(marker);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
