namespace NirsLab.Signal.Quality;

/// <summary>Judges a stream's latest window every two seconds of samples, however they are split into blocks.</summary>
public sealed class QualityMonitor
{
    public const double StepSeconds = 2;
    private const double OpticalWindowSeconds = 10;
    private const double EegWindowSeconds = 2;
    private const int MinWindowSamples = 8;

    private readonly StreamInfo _stream;
    private readonly OpticalQuality? _optical;
    private readonly double[] _times;
    private readonly double[] _values;
    private readonly int _step;
    private long _count;

    /// <param name="stepSeconds">
    /// The time between reports. A finished recording is skimmed with a step at least as long as the window.
    /// </param>
    public QualityMonitor(StreamInfo stream, double stepSeconds = StepSeconds)
    {
        _stream = stream;
        _optical = stream.IsOptical ? new OpticalQuality(stream) : null;
        var windowSeconds = stream.IsOptical ? OpticalWindowSeconds : EegWindowSeconds;
        var windowSamples = Math.Max(MinWindowSamples, (int)Math.Round(windowSeconds * stream.RateHz));
        _times = new double[windowSamples];
        _values = new double[_times.Length * stream.Channels.Count];
        _step = Math.Max(1, (int)Math.Round(stepSeconds * stream.RateHz));
    }

    /// <summary>The samples that the latest report describes. The next report overwrites them.</summary>
    public SampleBlock? Window { get; private set; }

    /// <summary>How many more samples until the next report.</summary>
    public int SamplesWanted
    {
        get
        {
            if (_count < _times.Length)
            {
                return (int)(_times.Length - _count);
            }

            var sinceLastReport = (_count - _times.Length) % _step;
            return (int)(_step - sinceLastReport);
        }
    }

    /// <summary>Returns a report for each ten seconds of a finished recording.</summary>
    public static IEnumerable<QualityReport> Skim(RecordedStream stream) => SkimEvery(stream, OpticalWindowSeconds);

    internal static IEnumerable<QualityReport> SkimEvery(RecordedStream stream, double stepSeconds)
    {
        var monitor = new QualityMonitor(stream.Info, stepSeconds);
        foreach (var block in stream.Blocks())
        {
            var start = 0;
            while (start < block.SampleCount)
            {
                var count = Math.Min(monitor.SamplesWanted, block.SampleCount - start);
                var report = monitor.Add(block, start, count);
                start += count;
                if (report is not null)
                {
                    yield return report;
                }
            }
        }
    }

    /// <summary>
    /// Takes at most <see cref="SamplesWanted"/> samples, and returns a report if that was all of them.
    /// </summary>
    public QualityReport? Add(SampleBlock block, int start, int count)
    {
        var isDue = count == SamplesWanted;
        for (var sample = start; sample < start + count; sample++)
        {
            var slot = (int)(_count % _times.Length);
            _count++;
            _times[slot] = block.TimesSeconds[sample];
            block.Row(sample).CopyTo(_values.AsSpan(slot * block.ChannelCount));
        }

        if (!isDue)
        {
            return null;
        }

        var oldest = (int)(_count % _times.Length);
        Window ??= new SampleBlock(new double[_times.Length], new double[_values.Length], block.ChannelCount);
        Unroll(_times, oldest, Window.TimesSeconds);
        Unroll(_values, oldest * block.ChannelCount, Window.Values);
        return _optical?.Assess(Window) ?? EegQuality.Assess(_stream, Window);
    }

    private static void Unroll(double[] ring, int oldest, double[] inOrder)
    {
        ring.AsSpan(oldest).CopyTo(inOrder);
        ring.AsSpan(0, oldest).CopyTo(inOrder.AsSpan(ring.Length - oldest));
    }
}
