using NirsLab.Devices;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Reads a device on a clock that jumps to the end of each wait, and notes when each output came.</summary>
internal sealed class DeviceRun
{
    private readonly JumpingTime _time = new();

    public List<(DeviceOutput Output, double ClockSeconds)> Outputs { get; } = [];

    public IReadOnlyList<TimeSpan> Sleeps => _time.Sleeps;

    public IEnumerable<SamplesOutput> Blocks => Outputs.Select(entry => entry.Output).OfType<SamplesOutput>();

    public IEnumerable<Marker> Markers =>
        Outputs.Select(entry => entry.Output).OfType<MarkerOutput>().Select(output => output.Marker);

    /// <summary>Reads until the device ends, or its first stream passes a time.</summary>
    public static async Task<DeviceRun> ReadAsync(
        IDevice device,
        double speed,
        double seconds = double.PositiveInfinity,
        int seed = 1
    )
    {
        var run = new DeviceRun();
        var clock = new SessionClock(run._time, speed);
        SubjectTask? TaskAt(double time)
        {
            Assert.True(time <= clock.NowSeconds, "The device asked about the future.");
            return time % 8 > 3 ? new SubjectTask(Activity.LeftHand) : null;
        }

        await foreach (var output in device.ReadAsync(new DeviceContext(clock, seed, TaskAt), CancellationToken.None))
        {
            run.Outputs.Add((output, clock.NowSeconds));
            if (output is SamplesOutput { Stream: 0 } samples && samples.Block.TimesSeconds[^1] >= seconds)
            {
                break;
            }
        }

        return run;
    }

    public SampleBlock Samples(int stream, double beforeSeconds = double.PositiveInfinity)
    {
        SampleBlock[] blocks = [.. Blocks.Where(output => output.Stream == stream).Select(output => output.Block)];
        var all = SampleBlock.Concat(blocks, blocks[0].ChannelCount);
        return all.Slice(0, all.CountBefore(beforeSeconds));
    }

    /// <summary>Fires each timer at once, and moves the clock to its due time.</summary>
    private sealed class JumpingTime : TimeProvider
    {
        private long _ticks;

        public List<TimeSpan> Sleeps { get; } = [];

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => _ticks;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            Sleeps.Add(dueTime);
            _ticks += dueTime.Ticks;
            return System.CreateTimer(callback, state, TimeSpan.Zero, period);
        }
    }
}
