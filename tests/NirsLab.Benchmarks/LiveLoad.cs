using System.Diagnostics;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Benchmarks;

/// <summary>
/// Measures the share of one core that the default live pipeline takes on a large hybrid rig, alone and with the
/// quality check.
/// </summary>
internal static class LiveLoad
{
    private const int EegSamplesPerBlock = 10;
    private const int SignalSeconds = 10;

    // The quality check judges its first full optical window at 10 s, and the compiler has settled well before this.
    private const int WarmUpSeconds = 20;
    private const int PacedSeconds = 20;
    private const int UnpacedSeconds = 600;

    private static double EegRateHz => HybridRig.Eeg.RateHz;

    public static Task RunAsync()
    {
        Console.WriteLine($"A sample of light a block, and {EegSamplesPerBlock} of EEG.");
        Console.WriteLine("The process's CPU time as a share of one core:");
        Measure("Pipeline alone", withQuality: false);
        Measure("With the quality check", withQuality: true);
        return Task.CompletedTask;
    }

    private static void Measure(string title, bool withQuality)
    {
        Feed[] feeds = [new(HybridRig.Light, 1, withQuality), new(HybridRig.Eeg, EegSamplesPerBlock, withQuality)];
        CoreShare(feeds, WarmUpSeconds, paced: true);
        var paced = CoreShare(feeds, PacedSeconds, paced: true);
        var unpaced = CoreShare(feeds, UnpacedSeconds, paced: false);
        Console.WriteLine($"{title, -24}{paced:0.00%} in real time, {unpaced:0.000%} at full speed");
    }

    /// <summary>Plays some seconds of the feeds, and returns the CPU time taken for each second.</summary>
    /// <param name="paced">
    /// Sleeps until each block is due, and so also pays for waking and for caches gone cold.
    /// </param>
    private static double CoreShare(Feed[] feeds, int seconds, bool paced)
    {
        var began = Stopwatch.GetTimestamp();
        var cpuBefore = Environment.CpuUsage.TotalTime;
        for (var tick = 1; tick <= seconds * EegRateHz / EegSamplesPerBlock; tick++)
        {
            if (paced)
            {
                SleepUntil(began, TimeSpan.FromSeconds(tick * EegSamplesPerBlock / EegRateHz));
            }

            foreach (var feed in feeds)
            {
                feed.Advance(EegSamplesPerBlock / EegRateHz);
            }
        }

        return (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds / seconds;
    }

    private static void SleepUntil(long began, TimeSpan due)
    {
        var remaining = due - Stopwatch.GetElapsedTime(began);
        if (remaining > TimeSpan.Zero)
        {
            Thread.Sleep(remaining);
        }
    }

    /// <summary>
    /// Plays one stream's blocks in a loop. They are made ahead, so that making them is not measured.
    /// </summary>
    private sealed class Feed
    {
        private readonly SampleBlock[] _blocks;
        private readonly PipelineRun _pipeline;
        private readonly QualityMonitor? _monitor;
        private readonly double _rateHz;
        private readonly int _blockSamples;
        private double _nowSeconds;
        private int _played;

        public Feed(StreamInfo stream, int blockSamples, bool withQuality)
        {
            var random = new Random(1);
            var blockCount = (int)(SignalSeconds * stream.RateHz / blockSamples);
            _blocks = new SampleBlock[blockCount];
            for (var block = 0; block < blockCount; block++)
            {
                _blocks[block] = HybridRig.Block(stream, block * blockSamples, blockSamples, random);
            }

            _blockSamples = blockSamples;
            _pipeline = Pipeline.Live(stream).Start(stream, HybridRig.Montage);
            _monitor = withQuality ? new QualityMonitor(stream) : null;
            _rateHz = stream.RateHz;
        }

        public void Advance(double seconds)
        {
            _nowSeconds += seconds;
            while (_played * _blockSamples < _nowSeconds * _rateHz)
            {
                var block = _blocks[_played % _blocks.Length];
                if (_monitor is not null)
                {
                    CheckQuality(_monitor, block);
                }

                _pipeline.Process(block);
                _played++;
            }
        }

        private static void CheckQuality(QualityMonitor monitor, SampleBlock block)
        {
            var start = 0;
            while (start < block.SampleCount)
            {
                var count = Math.Min(monitor.SamplesWanted, block.SampleCount - start);
                monitor.Add(block, start, count);
                start += count;
            }
        }
    }
}
