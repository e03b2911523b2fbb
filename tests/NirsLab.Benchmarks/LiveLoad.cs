using System.Diagnostics;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Benchmarks;

/// <summary>
/// The share of one core that the default live pipeline takes on a large hybrid rig, alone and with the quality check.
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
        foreach (var withQuality in new[] { false, true })
        {
            Feed[] feeds = [new(HybridRig.Light, 1, withQuality), new(HybridRig.Eeg, EegSamplesPerBlock, withQuality)];
            Share(feeds, WarmUpSeconds, paced: true);
            var paced = Share(feeds, PacedSeconds, paced: true);
            var unpaced = Share(feeds, UnpacedSeconds, paced: false);
            Console.WriteLine(
                $"{(withQuality ? "With the quality check" : "Pipeline alone"), -24}{paced:0.00%} in real "
                    + $"time, {unpaced:0.000%} at full speed"
            );
        }

        return Task.CompletedTask;
    }

    /// <param name="paced">
    /// Sleeps until each block is due, and so also pays for waking and for caches gone cold.
    /// </param>
    private static double Share(Feed[] feeds, int seconds, bool paced)
    {
        var began = Stopwatch.GetTimestamp();
        var cpuBefore = Environment.CpuUsage.TotalTime;
        for (var tick = 1; tick <= seconds * EegRateHz / EegSamplesPerBlock; tick++)
        {
            if (
                paced
                && TimeSpan.FromSeconds(tick * EegSamplesPerBlock / EegRateHz) - Stopwatch.GetElapsedTime(began)
                    is { Ticks: > 0 } early
            )
            {
                Thread.Sleep(early);
            }

            foreach (var feed in feeds)
            {
                feed.Advance(EegSamplesPerBlock / EegRateHz);
            }
        }

        return (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds / seconds;
    }

    /// <summary>One stream's blocks, made ahead and played in a loop, so that making them is not measured.</summary>
    private sealed class Feed
    {
        private readonly SampleBlock[] _blocks;
        private readonly PipelineRun _run;
        private readonly QualityMonitor? _monitor;
        private readonly double _rateHz;
        private double _nowSeconds;
        private int _played;

        public Feed(StreamInfo stream, int blockSamples, bool withQuality)
        {
            var random = new Random(1);
            _blocks =
            [
                .. Enumerable
                    .Range(0, (int)(SignalSeconds * stream.RateHz / blockSamples))
                    .Select(block => HybridRig.Block(stream, block * blockSamples, blockSamples, random)),
            ];
            _run = Pipeline.Live(stream).Start(stream, HybridRig.Montage);
            _monitor = withQuality ? new QualityMonitor(stream) : null;
            _rateHz = stream.RateHz;
        }

        public void Advance(double seconds)
        {
            _nowSeconds += seconds;
            while (
                _blocks[_played % _blocks.Length] is var block && _played * block.SampleCount < _nowSeconds * _rateHz
            )
            {
                for (var (start, count) = (0, 0); _monitor is not null && start < block.SampleCount; start += count)
                {
                    _monitor.Add(block, start, count = Math.Min(_monitor.SamplesWanted, block.SampleCount - start));
                }

                _run.Process(block);
                _played++;
            }
        }
    }
}
