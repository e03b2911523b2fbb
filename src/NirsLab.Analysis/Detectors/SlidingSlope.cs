namespace NirsLab.Analysis;

/// <summary>The least-squares slope of some channels' mean over the latest samples.</summary>
internal sealed class SlidingSlope(int[] columns, int windowSamples, double rateHz)
{
    /// <summary>A window that lost samples have stretched further than this is no longer the window that was asked for.</summary>
    private const double MaxStretch = 1.25;

    private readonly double[] _timesSeconds = new double[windowSamples];
    private readonly double[] _values = new double[windowSamples * columns.Length];
    private readonly double[] _covariances = new double[columns.Length];
    private long _count;

    public void Add(double seconds, ReadOnlySpan<double> row)
    {
        var slot = (int)(_count++ % windowSamples);
        _timesSeconds[slot] = seconds;
        for (var index = 0; index < columns.Length; index++)
        {
            _values[(slot * columns.Length) + index] = row[columns[index]];
        }
    }

    /// <summary>NaN until the window is full, across a gap, and while no channel is whole.</summary>
    public double PerSecond()
    {
        if (_count < windowSamples
            || _timesSeconds[(_count - 1) % windowSamples] - _timesSeconds[_count % windowSamples] > MaxStretch * windowSamples / rateHz)
        {
            return double.NaN;
        }

        var meanSeconds = _timesSeconds.Average();
        var variance = 0.0;
        Array.Clear(_covariances);
        for (var slot = 0; slot < windowSamples; slot++)
        {
            var offset = _timesSeconds[slot] - meanSeconds;
            variance += offset * offset;
            var values = _values.AsSpan(slot * columns.Length, columns.Length);
            for (var index = 0; index < values.Length; index++)
            {
                _covariances[index] += offset * values[index];
            }
        }

        // The mean of the slopes is the slope of the mean, but a channel that drops out leaves no step in it.
        var covariance = new FiniteMean();
        foreach (var value in _covariances)
        {
            covariance.Add(value);
        }

        return covariance.Value / variance;
    }
}
