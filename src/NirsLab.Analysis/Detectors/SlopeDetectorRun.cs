namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Runs a slope detector on one stream. It keeps state, so blocks must come in order, from one thread.
/// </summary>
public sealed class SlopeDetectorRun
{
    // This is a little over ten, so that a nominal 10 Hz that runs fast still decides at every sample.
    private const double MaxDecisionsPerSecond = 10.5;

    // The live filter starts from the first sample, which includes the pulse, so its output swings for this long.
    private const double SettlingSeconds = 8;

    private readonly SlopeDetector _settings;
    private readonly SlidingSlope _window;
    private readonly Neighbourhoods _neighbourhoods;
    private readonly int _samplesPerDecision;
    private readonly double _settledSeconds;
    private readonly double _minRestSlopeCount;
    private readonly List<DetectorSample> _rest = [];
    private DetectorCalibration? _calibration;
    private long _sampleCount;
    private double? _firstSeconds;
    private double _lastMissingSeconds = double.NegativeInfinity;

    /// <param name="window">Holds the pairs of <paramref name="neighbourhoods"/>, and then the short pairs.</param>
    internal SlopeDetectorRun(SlopeDetector settings, SlidingSlope window, Neighbourhoods neighbourhoods, double rateHz)
    {
        _settings = settings;
        _window = window;
        _neighbourhoods = neighbourhoods;
        _samplesPerDecision = (int)Math.Ceiling(rateHz / MaxDecisionsPerSecond);
        _settledSeconds = SettledSeconds(settings.CalibrationSeconds);

        // Calibration needs half of the rest's slopes. Fewer would understate the spread, and cause false detections.
        var usableSeconds = settings.CalibrationSeconds - Math.Max(_settledSeconds, settings.WindowSeconds);
        _minRestSlopeCount = usableSeconds * rateHz / _samplesPerDecision / 2;
    }

    /// <summary>
    /// Whether the opening rest is over but was flat or mostly missing, so that the detector is waiting for a later
    /// rest.
    /// </summary>
    public bool CalibrationFailed => _calibration is { HasFailed: true };

    internal Func<double, bool>? IsTaskAt { get; init; }

    public IReadOnlyList<Decision> Process(SampleBlock block)
    {
        List<Decision>? decisions = null;
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            var seconds = block.TimesSeconds[sample];
            _firstSeconds ??= seconds;
            _window.Add(seconds, block.Row(sample));
            var isDue = _sampleCount % _samplesPerDecision == 0;
            _sampleCount++;
            if (!isDue)
            {
                continue;
            }

            var score = ScoreAt(seconds);
            if (double.IsFinite(score))
            {
                var state = score > _settings.ThresholdSd ? SlopeDetector.Active : SlopeDetector.Rest;
                decisions ??= [];
                decisions.Add(new Decision(seconds, score, state));
            }
        }

        return decisions is null ? Array.Empty<Decision>() : decisions;
    }

    /// <summary>Returns how much of a calibration's start is left out while the filter settles.</summary>
    internal static double SettledSeconds(double calibrationSeconds) =>
        Math.Min(SettlingSeconds, calibrationSeconds / 2);

    /// <summary>
    /// Returns the latest window's score. During the opening rest it learns from the window instead, and returns NaN.
    /// </summary>
    private double ScoreAt(double seconds)
    {
        var elapsedSeconds = seconds - _firstSeconds!.Value;
        var all = _window.PerSecond();
        var slopes = all[.._neighbourhoods.PairCount];
        var scalp = FiniteMedian.Of(all[_neighbourhoods.PairCount..]);
        if (double.IsNaN(FiniteMedian.Of(slopes)))
        {
            _lastMissingSeconds = seconds;
        }

        if (_calibration is null)
        {
            if (elapsedSeconds < _settings.CalibrationSeconds)
            {
                if (elapsedSeconds >= _settledSeconds)
                {
                    _rest.Add(new DetectorSample(slopes.ToArray(), scalp));
                }

                return double.NaN;
            }

            _calibration = DetectorCalibration.Of(_rest, _neighbourhoods, _minRestSlopeCount);
            _rest.Clear();
        }

        if (_calibration.HasFailed)
        {
            LearnFromLaterRest(seconds, new DetectorSample(slopes.ToArray(), scalp));
            return double.NaN;
        }

        return _calibration.Score(slopes, scalp);
    }

    /// <summary>Gathers as much rest as the opening should have given, and then calibrates again.</summary>
    private void LearnFromLaterRest(double seconds, DetectorSample sample)
    {
        var hasSettled = seconds - _lastMissingSeconds >= _settledSeconds;
        if (!hasSettled || IsTaskAt?.Invoke(seconds) == true)
        {
            return;
        }

        _rest.Add(sample);
        if (_rest.Count >= 2 * _minRestSlopeCount)
        {
            _calibration = DetectorCalibration.Of(_rest, _neighbourhoods, _minRestSlopeCount);
            _rest.Clear();
        }
    }
}
