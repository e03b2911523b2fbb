namespace NirsLab.Analysis.Responses;

/// <summary>
/// Where one trial lies in a stream. A cue seldom falls on a sample, so values are interpolated onto times that all
/// trials share.
/// </summary>
internal sealed class Epoch
{
    /// <summary>
    /// The slow hemoglobin response can be interpolated across a shorter hole, such as a timestamp's jitter.
    /// </summary>
    private const double MinGapSeconds = 0.5;
    private const double MinGapPeriods = 1.5;

    /// <summary>
    /// A time within this share of a period of a sample counts as that sample. Otherwise a rounding error could cause
    /// interpolation with a neighbour that is NaN.
    /// </summary>
    private const double OnSampleTolerance = 1e-6;

    private readonly SampleBlock _samples;
    private readonly (int Sample, double Fraction)[] _positions;
    private readonly int _baselineCount;

    private Epoch(SampleBlock samples, double onsetSeconds, double[] offsetsSeconds)
    {
        _samples = samples;
        _positions = Array.ConvertAll(offsetsSeconds, offset => Locate(samples, onsetSeconds + offset));
        _baselineCount = offsetsSeconds.Count(offset => offset < 0);
    }

    /// <summary>Locates a trial, or returns null if it does not fit in the recording or spans a gap.</summary>
    public static Epoch? At(RecordedStream stream, double onsetSeconds, double[] offsetsSeconds)
    {
        var times = stream.Samples.TimesSeconds;
        var periodSeconds = 1 / stream.Info.RateHz;
        var from = onsetSeconds + offsetsSeconds[0];
        var to = onsetSeconds + offsetsSeconds[^1];
        var toleranceSeconds = periodSeconds / 2;
        var fits = times.Length > 0 && from >= times[0] - toleranceSeconds && to <= times[^1] + toleranceSeconds;
        if (!fits)
        {
            return null;
        }

        var epoch = new Epoch(stream.Samples, onsetSeconds, offsetsSeconds);
        var end = epoch._positions[^1];
        var last = end.Fraction > 0 ? end.Sample + 1 : end.Sample;
        for (var sample = epoch._positions[0].Sample; sample < last; sample++)
        {
            if (times[sample + 1] - times[sample] > Math.Max(MinGapSeconds, MinGapPeriods * periodSeconds))
            {
                return null;
            }
        }

        return epoch;
    }

    /// <summary>
    /// Returns one channel, less its mean before the cue. It is all NaN if most of that baseline is missing.
    /// </summary>
    public double[] Read(int column)
    {
        var values = new double[_positions.Length];
        var baseline = new FiniteMean();
        for (var index = 0; index < values.Length; index++)
        {
            var (sample, fraction) = _positions[index];
            values[index] =
                fraction == 0
                    ? _samples[sample, column]
                    : double.Lerp(_samples[sample, column], _samples[sample + 1, column], fraction);
            if (index < _baselineCount)
            {
                baseline.Add(values[index]);
            }
        }

        var hasHalfOfBaseline = 2 * baseline.Count >= _baselineCount;
        var level = hasHalfOfBaseline ? baseline.Value : double.NaN;
        for (var index = 0; index < values.Length; index++)
        {
            values[index] -= level;
        }

        return values;
    }

    /// <summary>Returns the sample at or before a time, and how far the time lies towards the next sample.</summary>
    private static (int Sample, double Fraction) Locate(SampleBlock samples, double seconds)
    {
        var next = samples.CountBefore(seconds);
        if (next == 0 || next == samples.SampleCount)
        {
            return (Math.Max(next - 1, 0), 0);
        }

        var times = samples.TimesSeconds;
        var fraction = (seconds - times[next - 1]) / (times[next] - times[next - 1]);
        return fraction switch
        {
            < OnSampleTolerance => (next - 1, 0),
            > 1 - OnSampleTolerance => (next, 0),
            _ => (next - 1, fraction),
        };
    }
}
