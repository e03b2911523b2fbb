namespace NirsLab.Analysis.Detectors;

/// <summary>Fits the least-squares slope of each pair's HbO − HbR over the latest samples.</summary>
internal sealed class SlidingSlope(PairColumns[] columns, int windowSamples, double rateHz)
{
    /// <summary>
    /// Lost samples make a window span more time. Beyond this multiple of its length, it counts as having a gap.
    /// </summary>
    private const double MaxStretch = 1.25;

    private readonly double[] _timesSeconds = new double[windowSamples];
    private readonly double[] _values = new double[windowSamples * columns.Length];
    private readonly double[] _slopes = new double[columns.Length];
    private long _count;

    public void Add(double seconds, ReadOnlySpan<double> row)
    {
        var slot = (int)(_count % windowSamples);
        _count++;
        _timesSeconds[slot] = seconds;
        for (var index = 0; index < columns.Length; index++)
        {
            _values[(slot * columns.Length) + index] = columns[index].DifferenceIn(row);
        }
    }

    /// <summary>
    /// Returns each pair's slope. It is NaN until the window is full, across a gap, and for a pair with a missing
    /// value. The next call overwrites the result.
    /// </summary>
    public ReadOnlySpan<double> PerSecond()
    {
        if (_count < windowSamples || SpansGap())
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

    private bool SpansGap()
    {
        var newestSeconds = _timesSeconds[(_count - 1) % windowSamples];
        var oldestSeconds = _timesSeconds[_count % windowSamples];
        return newestSeconds - oldestSeconds > MaxStretch * windowSamples / rateHz;
    }
}
