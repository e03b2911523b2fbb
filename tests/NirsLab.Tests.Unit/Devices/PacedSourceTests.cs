using Microsoft.Extensions.Time.Testing;
using NirsLab.Devices;
using NirsLab.Devices.Replay;
using NirsLab.Devices.Simulator;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks that devices whose data are ready ahead deliver them as an instrument would.</summary>
public sealed class PacedSourceTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Drivers { get; } = ["simulator", "replay"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Drivers))]
    public async Task Blocks_fit_their_stream_and_come_in_order_once_they_are_due(string driver)
    {
        foreach (var speed in new[] { 1, 37, 1e6 })
        {
            await using var device = await Settings(driver).OpenAsync(CancellationToken.None);

            var run = await DeviceRun.ReadAsync(device, speed, seconds: 25);

            Assert.Equal(0, run.Samples(0).TimesSeconds[0]);
            var latestSeconds = double.NegativeInfinity;
            foreach (var (output, clockSeconds) in run.Outputs)
            {
                var times = output is SamplesOutput samples
                    ? samples.Block.TimesSeconds
                    : [((MarkerOutput)output).Marker.OnsetSeconds];
                Assert.InRange(times[^1], double.NegativeInfinity, clockSeconds);
                Assert.InRange(times[^1] - times[0], 0, 1.001);
                Assert.InRange(times[0], latestSeconds - 1.001, double.PositiveInfinity);
                latestSeconds = Math.Max(latestSeconds, times[^1]);
            }

            Assert.All(run.Blocks, output =>
                Assert.Equal(device.Info.Streams[output.Stream].Channels.Count, output.Block.ChannelCount)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public async Task In_real_time_it_wakes_every_20_ms_at_most_and_lateness_does_not_add_up(string driver)
    {
        await using var device = await Settings(driver).OpenAsync(CancellationToken.None);

        var run = await DeviceRun.ReadAsync(device, speed: 1, seconds: 25);

        Assert.InRange(run.Sleeps.Count, 100, (25 / 0.02) + 2);
        Assert.All(run.Outputs.Where(entry => entry.Output is SamplesOutput { Stream: 0 }), entry =>
            Assert.InRange(entry.ClockSeconds - ((SamplesOutput)entry.Output).Block.TimesSeconds[0], 0, 0.022)
        );
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public async Task The_values_do_not_depend_on_how_the_blocks_fall(string driver)
    {
        await using var first = await Settings(driver).OpenAsync(CancellationToken.None);
        await using var second = await Settings(driver).OpenAsync(CancellationToken.None);

        var slow = await DeviceRun.ReadAsync(first, speed: 1, seconds: 25);
        var fast = await DeviceRun.ReadAsync(second, speed: 1e6, seconds: 25);

        Assert.True(slow.Blocks.Count() > 5 * fast.Blocks.Count());
        Assert.All(Enumerable.Range(0, first.Info.Streams.Count), stream =>
            RecordingAssert.Identical(slow.Samples(stream, 23), fast.Samples(stream, 23))
        );
    }

    [Theory]
    [MemberData(nameof(Drivers))]
    public async Task Cancelling_ends_a_wait_and_a_backlog(string driver)
    {
        foreach (var backlogSeconds in new[] { 0, 1000 })
        {
            await using var device = await Settings(driver).OpenAsync(CancellationToken.None);
            using var cancellation = new CancellationTokenSource();
            var time = new FakeTimeProvider();
            var context = new DeviceContext(new SessionClock(time), 1, _ => null);
            time.Advance(TimeSpan.FromSeconds(backlogSeconds));
            await using var outputs = device.ReadAsync(context, cancellation.Token).GetAsyncEnumerator();
            var next = outputs.MoveNextAsync().AsTask();
            while (backlogSeconds == 0 && next.IsCompletedSuccessfully && await next)
            {
                next = outputs.MoveNextAsync().AsTask();
            }

            await cancellation.CancelAsync();

            await Assert.ThrowsAnyAsync<OperationCanceledException>(async () =>
            {
                await next.WaitAsync(TimeSpan.FromSeconds(60));
                await outputs.MoveNextAsync();
            });
        }
    }

    private DeviceSettings Settings(string driver) =>
        driver switch
        {
            "simulator" => new SimulatorSettings(RateHz: 100)
            {
                Eeg = true,
                Accelerometer = true,
                Motion = true,
                Faults =
                [
                    new(SimulatedFaultKind.Loose, "S2", 3, 9),
                    new(SimulatedFaultKind.Noisy, "D9"),
                    new(SimulatedFaultKind.Mains, "Cz", 5),
                ],
            },
            _ => new ReplaySettings(ReplayFile.Write(_folder)),
        };
}
