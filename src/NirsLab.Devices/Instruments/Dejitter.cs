namespace NirsLab.Devices.Instruments;

/// <summary>
/// Removes the jitter from a regular stream's timestamps by fitting a running line to them. The fit restarts after a
/// gap.
/// </summary>
internal sealed class Dejitter(double periodSeconds)
{
    private const double MemorySeconds = 40;
    private const double JitterMemorySeconds = 5;

    // Stamps count as exact when their jitter is under this share of a period.
    private const double MaxExactJitterPeriods = 1e-3;

    // Stamps within one chunk are always evenly spaced, so it takes this long to know that they are exact.
    private const double MinSecondsToProveExact = 3;

    // A sending computer often stamps samples this late without losing any. A hardware sample clock never does.
    private const double HarmlessDelaySeconds = 0.1;

    // A gap needs a stamp that is late by more than these, and a long step from the stamp before.
    private const double MinGapErrorPeriods = 0.6;
    private const double MinGapErrorJitters = 8;
    private const double MinGapStepPeriods = 1.6;

    // The line keeps to its earlier slope until it has about this much data of its own.
    private const double PriorSeconds = 0.5;

    // The squared deviations of n consecutive indices add up to about n³/12.
    private readonly double _priorWeight = Math.Pow(Math.Max(1, PriorSeconds / periodSeconds), 3) / 12;
    private readonly double _decay = Math.Exp(-periodSeconds / MemorySeconds);
    private double? _priorSlope;

    // These are the exponentially weighted sums for regressing the stamp on the sample's index.
    private double _weight;
    private double _meanIndex;
    private double _meanStamp;
    private double _indexSpread;
    private double _covariance;

    private double _jitterSeconds;
    private double _latestStamp;
    private long _count;

    private double Slope =>
        (_covariance + (_priorWeight * (_priorSlope ?? periodSeconds))) / (_indexSpread + _priorWeight);

    /// <summary>Takes the next sample's stamp, and returns that sample's time on the line.</summary>
    public double Smooth(double stamp)
    {
        _count++;
        var errorSeconds = _weight == 0 ? 0 : stamp - FittedStamp();
        if (FollowsGap(stamp, errorSeconds))
        {
            _priorSlope = Slope;
            _weight = 0;
            _indexSpread = 0;
            _covariance = 0;
        }
        else
        {
            // The jitter is the mean absolute error: a plain mean at first, and later an exponential one.
            var share = Math.Min(1, Math.Max(1.0 / _count, periodSeconds / JitterMemorySeconds));
            _jitterSeconds += (Math.Abs(errorSeconds) - _jitterSeconds) * share;
        }

        _latestStamp = stamp;
        AddToRegression(stamp);
        return FittedStamp();
    }

    private bool FollowsGap(double stamp, double errorSeconds)
    {
        var isExact =
            _jitterSeconds < MaxExactJitterPeriods * periodSeconds && _count * periodSeconds > MinSecondsToProveExact;
        var allowedJitter = isExact ? 0 : Math.Max(HarmlessDelaySeconds, MinGapErrorJitters * _jitterSeconds);
        var allowedError = Math.Max(MinGapErrorPeriods * periodSeconds, allowedJitter);
        return errorSeconds > allowedError && stamp - _latestStamp > MinGapStepPeriods * periodSeconds;
    }

    private void AddToRegression(double stamp)
    {
        _weight = (_decay * _weight) + 1;
        var indexFromMean = _count - _meanIndex;
        _meanIndex += indexFromMean / _weight;
        _meanStamp += (stamp - _meanStamp) / _weight;
        _indexSpread = (_decay * _indexSpread) + (indexFromMean * (_count - _meanIndex));

        var isFirstSampleOfFit = _weight == 1;
        var product = isFirstSampleOfFit ? 0 : indexFromMean * (stamp - _meanStamp);
        _covariance = (_decay * _covariance) + product;
    }

    private double FittedStamp() => _meanStamp + (Slope * (_count - _meanIndex));
}
