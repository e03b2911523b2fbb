namespace NirsLab.Devices.Instruments;

/// <summary>Evens out a regular stream's stamps by a running line through them, and starts it anew after a gap.</summary>
internal sealed class Dejitter(double periodSeconds)
{
    private const double MemorySeconds = 40,
        JitterMemorySeconds = 5;

    // Within one chunk the stamps are always even, so it takes several to know.
    private const double ProvingSeconds = 3;

    // Stamps that come from the sending computer are often this late with nothing lost. Those from a sample clock never are.
    private const double HiccupSeconds = 0.1;

    // The line keeps to its earlier slope until it has about half a second of its own.
    private readonly double _priorWeight = Math.Pow(Math.Max(1, 0.5 / periodSeconds), 3) / 12;
    private readonly double _kept = Math.Exp(-periodSeconds / MemorySeconds);
    private double? _priorSlope;
    private double _weight,
        _meanIndex,
        _meanStamp,
        _indexSpread,
        _covariance,
        _jitter,
        _latest;
    private long _count;

    private double Slope =>
        (_covariance + (_priorWeight * (_priorSlope ?? periodSeconds))) / (_indexSpread + _priorWeight);

    public double Smooth(double stamp)
    {
        _count++;
        var error = _weight == 0 ? 0 : stamp - OnLine();
        var isExact = _jitter < 1e-3 * periodSeconds && _count * periodSeconds > ProvingSeconds;
        var limit = Math.Max(0.6 * periodSeconds, isExact ? 0 : Math.Max(HiccupSeconds, 8 * _jitter));
        if (error > limit && stamp - _latest > 1.6 * periodSeconds)
        {
            _priorSlope = Slope;
            _weight = 0;
            _indexSpread = 0;
            _covariance = 0;
        }
        else
        {
            _jitter +=
                (Math.Abs(error) - _jitter) * Math.Min(1, Math.Max(1.0 / _count, periodSeconds / JitterMemorySeconds));
        }

        _weight = (_kept * _weight) + 1;
        _latest = stamp;
        var fromMean = _count - _meanIndex;
        _meanIndex += fromMean / _weight;
        _meanStamp += (stamp - _meanStamp) / _weight;
        _indexSpread = (_kept * _indexSpread) + (fromMean * (_count - _meanIndex));
        _covariance = (_kept * _covariance) + (_weight == 1 ? 0 : fromMean * (stamp - _meanStamp));
        return OnLine();
    }

    private double OnLine() => _meanStamp + (Slope * (_count - _meanIndex));
}
