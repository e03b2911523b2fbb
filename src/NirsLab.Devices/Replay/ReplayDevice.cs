using System.Runtime.CompilerServices;

namespace NirsLab.Devices.Replay;

/// <summary>Plays a recording back at its own times, gaps included.</summary>
internal sealed class ReplayDevice(Recording recording) : IDevice
{
    public DeviceInfo Info { get; } = new("Replay", [.. recording.Streams.Select(stream => stream.Info)], recording.Montage)
    {
        Notices = recording.Notices,
        KnownMarkers = recording.Markers,
        DurationSeconds = recording.Streams.Max(stream => stream.EndSeconds),
    };

    public async IAsyncEnumerable<DeviceOutput> ReadAsync(DeviceContext context, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var pacer = new Pacer(context.Clock);
        SampleBlock[] streams = [.. recording.Streams.Select(stream => stream.Samples)];
        var sent = new int[streams.Length];
        var markers = new Queue<Marker>(recording.Markers);

        double? NextSampleSeconds() => streams.Zip(sent, (stream, count) => count < stream.SampleCount ? stream.TimesSeconds[count] : (double?)null).Min();

        while (NextSampleSeconds() is { } sampleSeconds)
        {
            var dueSeconds = markers.TryPeek(out var next) ? Math.Min(next.OnsetSeconds, sampleSeconds) : sampleSeconds;
            var endSeconds = await pacer.NextBatchEndAsync(dueSeconds, cancellation);

            // Markers go first, so that whoever handles a sample already knows the events up to it.
            while (markers.TryPeek(out next) && next.OnsetSeconds <= endSeconds)
            {
                yield return new MarkerOutput(markers.Dequeue());
            }

            for (var stream = 0; stream < streams.Length; stream++)
            {
                var due = streams[stream].CountBefore(Math.BitIncrement(endSeconds));
                if (due > sent[stream])
                {
                    yield return new SamplesOutput(stream, streams[stream].Slice(sent[stream], due - sent[stream]));
                    sent[stream] = due;
                }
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
