using NirsLab.Devices;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;

namespace NirsLab.Tests.Support;

/// <summary>Recordings of the simulated subject, for tests that must run without the corpus.</summary>
internal static class SimulatedFile
{
    /// <summary>The right hand moves for 10 s in every 30, from 25 s on.</summary>
    public static Task<Recording> RecordAsync(double seconds, int seed = 1) =>
        RecordAsync(new SimulatorSettings(), seconds, seed);

    /// <summary>
    /// Every stream. One seed gives the same noise whatever the settings and markers, so the difference between two runs is the truth about
    /// what they differ in: motion, a fault, or with no markers the response.
    /// </summary>
    /// <param name="markers">By default 10 s in every 30, from 25 s on.</param>
    /// <param name="taskOf">What the subject does while a marker lasts; by default it moves the right hand.</param>
    public static async Task<Recording> RecordAsync(
        SimulatorSettings settings,
        double seconds,
        int seed = 1,
        IReadOnlyList<Marker>? markers = null,
        Func<Marker, SubjectTask?>? taskOf = null
    )
    {
        markers ??=
        [
            .. Enumerable
                .Range(0, (int)(seconds / 30))
                .Select(trial => new Marker(25 + (30 * trial), 10, "tap"))
                .Where(marker => marker.OnsetSeconds < seconds),
        ];
        var cues = markers
            .Select(marker =>
                (
                    From: marker.OnsetSeconds,
                    To: marker.OnsetSeconds + marker.DurationSeconds,
                    Task: taskOf is null ? new SubjectTask(Activity.RightHand) : taskOf(marker)
                )
            )
            .ToArray();
        SubjectTask? TaskAt(double time) => Array.Find(cues, cue => time >= cue.From && time < cue.To).Task;

        await using var device = await settings.OpenAsync(CancellationToken.None);

        // The light comes last in each batch, so by then the other streams have passed the end too.
        var outputs = await device
            .ReadAsync(
                new DeviceContext(new SessionClock(TimeProvider.System, 1e6), seed, TaskAt),
                CancellationToken.None
            )
            .OfType<SamplesOutput>()
            .TakeWhile(output => output.Stream != 0 || output.Block.TimesSeconds[0] < seconds)
            .ToListAsync();
        return new Recording([.. device.Info.Streams.Select(Recorded)], device.Info.Montage, markers);

        RecordedStream Recorded(StreamInfo stream, int index)
        {
            var samples = SampleBlock.Concat(
                [.. outputs.Where(output => output.Stream == index).Select(output => output.Block)],
                stream.Channels.Count
            );
            return new RecordedStream(stream, samples.Slice(0, samples.CountBefore(seconds)));
        }
    }

    public static async Task<string> WriteAsync(string path, double seconds, Func<Recording, Recording>? change = null)
    {
        var recording = await RecordAsync(seconds);
        RecordingFiles.Write(change?.Invoke(recording) ?? recording, path);
        return path;
    }

    public static void AssertSameData(Recording expected, Recording actual)
    {
        Assert.Equal(expected.Markers, actual.Markers);
        Assert.Equal(expected.Streams.Count, actual.Streams.Count);
        foreach (var (before, after) in expected.Streams.Zip(actual.Streams))
        {
            Assert.Equal(before.Info.Channels, after.Info.Channels);
            Assert.Equal(before.Samples.TimesSeconds, after.Samples.TimesSeconds);
            Assert.Equal(before.Samples.Values, after.Samples.Values);
        }
    }
}
