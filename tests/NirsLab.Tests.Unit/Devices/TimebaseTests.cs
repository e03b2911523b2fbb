using NirsLab.Devices.Instruments;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>
/// Checks the timing of samples on simulated clocks. Each sample's value is the true time at which it was taken.
/// </summary>
public sealed class TimebaseTests(ITestOutputHelper output)
{
    private readonly Random _random = new(1);
    private readonly List<(double Time, double Truth)> _timed = [];
    private readonly List<double> _jumps = [];

    [Fact]
    public void Two_devices_whose_clocks_differ_by_50_ppm_stay_within_2_ms_for_an_hour()
    {
        var counted = Errors(rateHz: 250, perChunk: 5, ppm: 25, isStamped: false);
        var slow = Errors(rateHz: 10, perChunk: 1, ppm: -25, isStamped: false);
        var stamped = Errors(rateHz: 10, perChunk: 1, ppm: -25, isStamped: true);

        double WorstGapTo(SortedDictionary<int, double> other) =>
            counted.Skip(10).Max(second => Math.Abs(second.Value - other.GetValueOrDefault(second.Key, second.Value)));
        var worst = Math.Max(WorstGapTo(slow), WorstGapTo(stamped));
        output.WriteLine($"At most {1000 * worst:0.00} ms apart.");
        Assert.InRange(worst, 0, 0.002);
        Assert.InRange(counted.Count, 3599, 3602);
    }

    [Fact]
    public void A_board_that_runs_2_percent_slow_is_followed()
    {
        var errors = Errors(rateHz: 50, perChunk: 1, ppm: 20_000, isStamped: false, seconds: 120);

        var worstOnceSettled = errors.Skip(20).Max(second => Math.Abs(second.Value));
        Assert.InRange(worstOnceSettled, 0, 0.005);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 3)]
    public void A_late_backlog_is_no_gap_but_a_pause_that_the_count_does_not_show_is_one(
        bool isBacklog,
        double gapSeconds
    )
    {
        var timebase = CreateTimebase(10, isRegular: true);
        foreach (var sample in Enumerable.Range(0, 200))
        {
            var isAfterStall = sample >= 100;
            var truth = (sample / 10.0) + (isAfterStall ? gapSeconds : 0);
            var backlogEnd = isBacklog && isAfterStall ? 13 : 0;
            var arrival = Math.Max(truth, backlogEnd) + 0.002;
            timebase.Take(new Chunk([sample / 10.0], [truth]) { HostSeconds = arrival });
            timebase.Release(arrival);
        }

        Assert.Equal(200, _timed.Count);
        Assert.All(_timed, sample => Assert.Equal(sample.Truth, sample.Time, 0.003));
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(-3600)]
    [InlineData(-2)]
    public void Stamps_that_jump_are_reported_and_the_samples_stay_in_step(double jumpSeconds)
    {
        var timebase = CreateTimebase(100, isRegular: false);
        foreach (var truth in Enumerable.Range(0, 2000).Select(sample => sample / 100.0))
        {
            var stamp = truth + 500 + (truth >= 10 ? jumpSeconds : 0);
            timebase.Take(new Chunk([stamp], [truth]) { HostSeconds = truth + 0.004, ClockOffsetSeconds = -500 });
        }

        Assert.Equal(jumpSeconds, Assert.Single(_jumps), 1e-6);
        Assert.All(_timed, sample => Assert.Equal(sample.Truth, sample.Time, 0.005));
        Assert.All(Steps(), step => Assert.Equal(0.01, step, 1e-4));
    }

    [Fact]
    public void One_lost_sample_shows_where_stamps_are_exact_and_bursts_are_evened_out_where_they_are_not()
    {
        var exact = CreateTimebase(1000, isRegular: false);
        foreach (var sample in Enumerable.Range(0, 5000).Where(sample => sample != 4000))
        {
            var seconds = sample / 1000.0;
            exact.Take(new Chunk([seconds], [0]) { HostSeconds = seconds, ClockOffsetSeconds = 0 });
        }
        Assert.Equal(0.002, Assert.Single(Steps(), step => step > 0.00101), 1e-6);

        _timed.Clear();
        var bursty = CreateTimebase(100, isRegular: false);
        for (var sample = 0; sample < 3000; sample++)
        {
            var burstSeconds = sample / 8 * 0.08;
            bursty.Take(new Chunk([burstSeconds], [0]) { HostSeconds = burstSeconds, ClockOffsetSeconds = 0 });
        }
        Assert.All(Steps(), step => Assert.InRange(step, 0.0049, 0.0175));
        Assert.All(Steps().Skip(500), step => Assert.Equal(0.01, step, 0.001));
    }

    [Fact]
    public void Long_chunks_that_come_a_little_late_or_back_to_back_are_neither_gaps_nor_jumps()
    {
        var timebase = CreateTimebase(500, isRegular: false);
        foreach (var pushed in new[] { 1, 2.002, 3.004, 4.005, 5.005, 5.006, 7 })
        {
            var chunkStamps = Enumerable.Range(-499, 500).Select(sample => pushed + (sample / 500.0));
            timebase.Take(
                new Chunk([.. chunkStamps], new double[500]) { HostSeconds = pushed, ClockOffsetSeconds = 0 }
            );
        }

        Assert.Empty(_jumps);
        Assert.All(Steps().Take(2499), step => Assert.Equal(0.002, step, 1e-4));
    }

    private IEnumerable<double> Steps() => _timed.Zip(_timed.Skip(1), (before, after) => after.Time - before.Time);

    private Timebase CreateTimebase(double rateHz, bool isRegular) =>
        new(1 / rateHz, 1, isRegular)
        {
            OnSamples = block => _timed.AddRange(block.TimesSeconds.Zip(block.Values)),
            OnClockJump = _jumps.Add,
        };

    /// <summary>
    /// Returns each second's worst error. Chunks take 1 ms and on average 5 more to arrive, and now and then 300 more.
    /// </summary>
    private SortedDictionary<int, double> Errors(
        double rateHz,
        int perChunk,
        double ppm,
        bool isStamped,
        double seconds = 3600
    )
    {
        const double DeviceClockStart = 77;
        double Jitter() => isStamped ? 0.002 * (_random.NextDouble() - 0.5) : 0;

        _timed.Clear();
        var timebase = CreateTimebase(rateHz, !isStamped);
        var probes = new ClockFit();
        var arrival = 0.0;
        var pace = 1 + (ppm / 1e6);
        foreach (var samples in Enumerable.Range(0, (int)(seconds * rateHz)).Chunk(perChunk))
        {
            var truths = Array.ConvertAll(samples, sample => sample / rateHz * pace);
            var queueing = -0.005 * Math.Log(_random.NextDouble());
            var stall = _random.Next(1000) == 0 ? 0.3 : 0;
            arrival = Math.Max(arrival, truths[^1] + 0.001 + queueing + stall);
            if (samples[0] % (2 * rateHz) == 0)
            {
                var probeNoise = 0.0004 * (_random.NextDouble() - 0.5);
                probes.Add(arrival, arrival - (arrival / pace) - DeviceClockStart + probeNoise);
            }

            var stamps = Array.ConvertAll(samples, sample => DeviceClockStart + (sample / rateHz) + Jitter());
            timebase.Take(
                new Chunk(stamps, truths)
                {
                    HostSeconds = arrival,
                    ClockOffsetSeconds = isStamped ? probes.At(arrival) : null,
                }
            );
            timebase.Release(arrival);
        }

        return new(
            _timed
                .GroupBy(sample => (int)sample.Truth, sample => sample.Time - sample.Truth)
                .ToDictionary(second => second.Key, second => second.MaxBy(Math.Abs))
        );
    }
}
