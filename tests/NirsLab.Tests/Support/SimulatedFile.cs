using NirsLab.Devices;
using NirsLab.Formats;

namespace NirsLab.Tests.Support;

/// <summary>Recordings of the simulated subject, for tests that must run without the corpus.</summary>
internal static class SimulatedFile
{
    /// <summary>The right hand moves for 10 s in every 30, from 25 s on.</summary>
    public static async Task<Recording> RecordAsync(double seconds, int seed = 1)
    {
        Marker[] markers = [.. Enumerable.Range(0, (int)(seconds / 30)).Select(trial => new Marker(25 + (30 * trial), 10, "tap")).Where(marker => marker.OnsetSeconds < seconds)];
        SubjectTask? TaskAt(double time) => markers.Any(marker => time >= marker.OnsetSeconds && time < marker.OnsetSeconds + 10) ? new SubjectTask(Activity.RightHand) : null;

        await using var device = await new SimulatorSettings().OpenAsync(CancellationToken.None);
        var blocks = await device.ReadAsync(new DeviceContext(new SessionClock(TimeProvider.System, 1e6), seed, TaskAt), CancellationToken.None)
            .OfType<SamplesOutput>().Where(output => output.Stream == 0).Select(output => output.Block).TakeWhile(block => block.TimesSeconds[0] < seconds).ToListAsync();
        var samples = SampleBlock.Concat(blocks, blocks[0].ChannelCount);
        return new Recording([new RecordedStream(device.Info.Streams[0], samples.Slice(0, samples.CountBefore(seconds)))], device.Info.Montage, markers);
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
