using NirsLab.Devices;
using NirsLab.Devices.Replay;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks that a replay sends a recording unchanged and on time.</summary>
public sealed class ReplayTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(1e6)]
    public async Task Every_sample_and_marker_comes_once_and_unchanged(double speed)
    {
        await using var device = await OpenAsync();

        var run = await DeviceRun.ReadAsync(device, speed);

        Assert.All(ReplayFile.Recording.Streams.Index(), stream =>
            RecordingAssert.Identical(stream.Item.Samples, run.Samples(stream.Index))
        );
        Assert.Equal(ReplayFile.Recording.Markers, run.Markers);
    }

    [Fact]
    public async Task It_is_silent_through_a_gap_and_does_not_wait_for_a_stray_marker()
    {
        await using var device = await OpenAsync();

        var run = await DeviceRun.ReadAsync(device, speed: 1);

        var duringGap = run.Outputs.Where(entry =>
            entry.ClockSeconds is > ReplayFile.GapStartSeconds + 0.03 and < ReplayFile.GapEndSeconds
        );
        Assert.Equal(new MarkerOutput(new Marker(15, 0, "in the gap")), Assert.Single(duringGap).Output);
        Assert.InRange(run.Outputs[^1].ClockSeconds, 29.8, 30);
    }

    [Fact]
    public async Task It_describes_the_recording_but_not_the_file()
    {
        await using var device = await OpenAsync();

        Assert.Equal(("Replay", 30), (device.Info.Name, device.Info.DurationSeconds));
        Assert.Equal(ReplayFile.Recording.Markers, device.Info.KnownMarkers);
        Assert.Contains(device.Info.Notices, notice => notice.Contains("a gap"));
        Assert.DoesNotContain("Lovelace", StoredJson.Write(device.Info));
    }

    private Task<IDevice> OpenAsync() =>
        new ReplaySettings(ReplayFile.Write(_folder)).OpenAsync(CancellationToken.None);
}
