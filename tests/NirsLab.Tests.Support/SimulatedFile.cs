using NirsLab.Devices;
using NirsLab.Devices.Simulator;
using NirsLab.Formats;

namespace NirsLab.Tests.Support;

/// <summary>Makes recordings of the simulated subject, for tests that must run without the corpus.</summary>
internal static class SimulatedFile
{
    private const int FirstOnsetSeconds = 25;
    private const int TrialSeconds = 30;
    private const int TaskSeconds = 10;
    private const int LightStream = 0;

    // The simulator's clock runs this many times faster than real time, so that nothing waits.
    private const double Speed = 1e6;

    /// <summary>Records a subject whose right hand moves for 10 s in every 30, from 25 s on.</summary>
    public static Task<Recording> RecordAsync(double seconds, int seed = 1) =>
        RecordAsync(new SimulatorSettings(), seconds, seed);

    /// <summary>
    /// Records every stream. One seed gives the same noise whatever the settings and markers, so subtracting two
    /// recordings gives the true effect of what they differ in: motion, a fault, or with no markers the response.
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
        markers ??= DefaultMarkers(seconds);
        taskOf ??= _ => new SubjectTask(Activity.RightHand);
        var cues = markers.Select(marker => new Cue(marker, taskOf(marker))).ToArray();
        SubjectTask? TaskAt(double time) => Array.Find(cues, cue => cue.Covers(time))?.Task;

        await using var device = await settings.OpenAsync(CancellationToken.None);
        var context = new DeviceContext(new SessionClock(TimeProvider.System, Speed), seed, TaskAt);

        // The light comes last in each batch, so by then the other streams have passed the end too.
        var outputs = await device
            .ReadAsync(context, CancellationToken.None)
            .OfType<SamplesOutput>()
            .TakeWhile(output => output.Stream != LightStream || output.Block.TimesSeconds[0] < seconds)
            .ToListAsync();
        return new Recording([.. device.Info.Streams.Select(Recorded)], device.Info.Montage, markers);

        RecordedStream Recorded(StreamInfo stream, int index)
        {
            var blocks = outputs.Where(output => output.Stream == index).Select(output => output.Block);
            var samples = SampleBlock.Concat([.. blocks], stream.Channels.Count);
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

    private static Marker[] DefaultMarkers(double seconds)
    {
        var trials = Enumerable.Range(0, (int)(seconds / TrialSeconds));
        return [.. trials.Select(trial => new Marker(FirstOnsetSeconds + (TrialSeconds * trial), TaskSeconds, "tap"))];
    }

    /// <summary>Says what the subject does while a marker lasts.</summary>
    private sealed record Cue(Marker Marker, SubjectTask? Task)
    {
        public bool Covers(double seconds) =>
            seconds >= Marker.OnsetSeconds && seconds < Marker.OnsetSeconds + Marker.DurationSeconds;
    }
}
