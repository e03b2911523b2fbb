using System.Numerics.Tensors;

namespace NirsLab.Signal.Filters;

/// <summary>
/// Reads the signal at even times from its first sample on. Each output is stamped with the time that it describes, and
/// is given once the input has passed that time by half the kernel's length.
/// </summary>
internal sealed class ResampleRun(
    StreamInfo input,
    double rateHz,
    SincKernel kernel,
    bool isWholeRecording,
    CancellationToken cancellation
) : StageRun
{
    private const double GapPeriods = 1.5;

    // Times this close are the same instant.
    private readonly double _toleranceSeconds = 1e-4 / input.RateHz;
    private readonly ResampleWindow _window = new(input.Channels.Count, kernel.Reach);
    private readonly double[] _weights = new double[2 * kernel.Reach];
    private readonly double[] _row = new double[input.Channels.Count];
    private readonly double[] _missingRow = [.. input.Channels.Select(_ => double.NaN)];
    private readonly List<double> _times = [];
    private readonly List<double> _values = [];
    private double _originSeconds = double.NaN;
    private double _latestSeconds = double.NaN;
    private long _next;

    public override StreamInfo Output { get; } = input with { RateHz = rateHz };

    public override double DelaySeconds => isWholeRecording ? 0 : kernel.Reach / input.RateHz;

    private double NextOutputSeconds => _originSeconds + (_next / rateHz);

    public override SampleBlock Process(SampleBlock block)
    {
        _times.Clear();
        _values.Clear();
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            var seconds = block.TimesSeconds[sample];
            if (!double.IsFinite(seconds))
            {
                continue;
            }

            var periods = (seconds - _latestSeconds) * input.RateHz;
            if (periods > GapPeriods)
            {
                AddLostSamples((int)Math.Min(Math.Round(periods) - 1, kernel.Reach));
            }

            if (double.IsNaN(_originSeconds))
            {
                _originSeconds = seconds;
            }

            _latestSeconds = seconds;
            Take(seconds, block.Row(sample));
        }

        if (isWholeRecording)
        {
            AddLostSamples(kernel.Reach);
        }

        var output = OutputOf(_times.Count);
        _times.CopyTo(output.TimesSeconds);
        _values.CopyTo(output.Values);
        return output;
    }

    /// <summary>
    /// Gives lost samples their places in the window, so that the other samples stay correctly spaced. They have no
    /// time of their own, and give no output.
    /// </summary>
    private void AddLostSamples(int samples)
    {
        for (var sample = 0; sample < samples; sample++)
        {
            Take(double.NaN, _missingRow);
        }
    }

    private void Take(double seconds, ReadOnlySpan<double> row)
    {
        _window.Add(seconds, row);
        var from = _window.Seconds(kernel.Reach - 1);
        var to = _window.Seconds(kernel.Reach);

        // After a gap, the output times that fell inside it are skipped.
        if (double.IsNaN(from) && !double.IsNaN(to))
        {
            _next = Math.Max(_next, (long)Math.Ceiling((to - _toleranceSeconds - _originSeconds) * rateHz));
        }

        while (NextOutputSeconds <= to + _toleranceSeconds)
        {
            var due = NextOutputSeconds;
            var isBetweenSamples = due < to - _toleranceSeconds && from < to;
            Read(isBetweenSamples ? (due - from) / (to - from) : 1);
            _times.Add(due);
            _values.AddRange(_row.AsSpan());
            _next++;
        }
    }

    private void Read(double fraction)
    {
        kernel.Weigh(fraction, _weights);
        Array.Clear(_row);
        for (var tap = 0; tap < _weights.Length; tap++)
        {
            TensorPrimitives.MultiplyAdd(_window.Bridged(tap), _weights[tap], _row, _row);
        }

        for (var channel = 0; channel < _row.Length; channel++)
        {
            var isKnown =
                _window.IsKnown(kernel.Reach, channel) && (fraction == 1 || _window.IsKnown(kernel.Reach - 1, channel));
            _row[channel] = isKnown && double.IsFinite(_row[channel]) ? _row[channel] : double.NaN;
        }
    }
}
