namespace NirsLab.Analysis.Detectors;

/// <summary>The least-squares slope of each pair's HbO − HbR over the latest samples.</summary>
/// <param name="columns">Hbr is -1 for a pair that has only HbO.</param>
internal sealed class SlidingSlope((int Hbo, int Hbr)[] columns, int windowSamples, double rateHz)
{
    /// <summary>A window that lost samples have stretched further than this is no longer the window that was asked for.</summary>
    private const double MaxStretch = 1.25;

    private readonly double[] _timesSeconds = new double[windowSamples];
    private readonly double[] _values = new double[windowSamples * columns.Length];
    private readonly double[] _slopes = new double[columns.Length];
    private long _count;

    public void Add(double seconds, ReadOnlySpan<double> row)
    {
        var slot = (int)(_count++ % windowSamples);
        _timesSeconds[slot] = seconds;
        for (var index = 0; index < columns.Length; index++)
        {
            // Activation moves the two apart, while motion and changes of blood volume tend to move them together.
            var (hbo, hbr) = columns[index];
            _values[(slot * columns.Length) + index] = row[hbo] - (hbr < 0 ? 0 : row[hbr]);
        }
    }

    /// <summary>NaN until the window is full, across a gap, and for a pair with a missing value. The next call overwrites the result.</summary>
    public ReadOnlySpan<double> PerSecond()
    {
        if (
            _count < windowSamples
            || _timesSeconds[(_count - 1) % windowSamples] - _timesSeconds[_count % windowSamples]
                > MaxStretch * windowSamples / rateHz
        )
        {
            Array.Fill(_slopes, double.NaN);
            return _slopes;
        }

        var meanSeconds = _timesSeconds.Average();
        var variance = 0.0;
        Array.Clear(_slopes);
        for (var slot = 0; slot < windowSamples; slot++)
        {
            var offset = _timesSeconds[slot] - meanSeconds;
            variance += offset * offset;
            var values = _values.AsSpan(slot * columns.Length, columns.Length);
            for (var index = 0; index < values.Length; index++)
            {
                _slopes[index] += offset * values[index];
            }
        }

        for (var index = 0; index < _slopes.Length; index++)
        {
            _slopes[index] /= variance;
        }

        return _slopes;
    }
}
