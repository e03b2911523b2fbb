namespace NirsLab.Analysis.Detectors;

/// <summary>A slope detector at work on one stream. It keeps state, so one thread feeds it, in order.</summary>
internal sealed class SlopeDetectorRun
{
    // A little over ten, so that a nominal 10 Hz that runs fast still decides at every sample.
    private const double MaxDecisionsPerSecond = 10.5;

    // The live filter starts from one sample, pulse and all, and its slopes swing for about this long.
    private const double SettlingSeconds = 8;

    private readonly SlopeDetector _settings;
    private readonly SlidingSlope _window;
    private readonly Neighbourhoods _neighbourhoods;
    private readonly int _samplesPerDecision;
    private readonly double _settledSeconds;
    private readonly double _minRestSlopeCount;
    private List<(double[] Slopes, double Scalp)>? _rest = [];
    private RestCalibration? _withScalp;
    private RestCalibration? _withoutScalp;
    private long _sampleCount;
    private double? _firstSeconds;

    /// <param name="window">Holds the pairs of <paramref name="neighbourhoods"/>, and then the short pairs.</param>
    internal SlopeDetectorRun(SlopeDetector settings, SlidingSlope window, Neighbourhoods neighbourhoods, double rateHz)
    {
        _settings = settings;
        _window = window;
        _neighbourhoods = neighbourhoods;
        _samplesPerDecision = (int)Math.Ceiling(rateHz / MaxDecisionsPerSecond);
        _settledSeconds = SettledSeconds(settings.CalibrationSeconds);
        // A scale taken from a scrap of the rest would be too small, and make every later wobble a detection.
        _minRestSlopeCount =
            (settings.CalibrationSeconds - Math.Max(_settledSeconds, settings.WindowSeconds))
            * rateHz
            / _samplesPerDecision
            / 2;
    }

    /// <summary>The opening rest is over, but was flat or mostly missing, so this run will never decide.</summary>
    public bool CalibrationFailed => _rest is null && _withScalp is null && _withoutScalp is null;

    public IReadOnlyList<Decision> Process(SampleBlock block)
    {
        List<Decision>? decisions = null;
        for (var sample = 0; sample < block.SampleCount; sample++)
        {
            var seconds = block.TimesSeconds[sample];
            _firstSeconds ??= seconds;
            _window.Add(seconds, block.Row(sample));
            if (_sampleCount++ % _samplesPerDecision != 0)
            {
                continue;
            }

            var all = _window.PerSecond();
            var slopes = all[.._neighbourhoods.PairCount];
            var scalp = FiniteMedian.Of(all[_neighbourhoods.PairCount..]);
            if (_rest is not null)
            {
                var elapsedSeconds = seconds - _firstSeconds;
                if (elapsedSeconds < _settings.CalibrationSeconds)
                {
                    if (elapsedSeconds >= _settledSeconds)
                    {
                        _rest.Add((slopes.ToArray(), scalp));
                    }

                    continue;
                }

                (_withScalp, _withoutScalp) = RestCalibration.WithAndWithoutScalp(
                    _rest,
                    _neighbourhoods,
                    _minRestSlopeCount
                );
                _rest = null;
            }

            var score = (
                double.IsFinite(scalp) && _withScalp is not null
                    ? _withScalp.Score(slopes, scalp)
                    : _withoutScalp?.Score(slopes, 0)
            ) ?? double.NaN;
            if (double.IsFinite(score))
            {
                (decisions ??= []).Add(
                    new Decision(
                        seconds,
                        score,
                        score > _settings.ThresholdSd ? SlopeDetector.Active : SlopeDetector.Rest
                    )
                );
            }
        }

        return decisions is null ? Array.Empty<Decision>() : decisions;
    }

    internal static double SettledSeconds(double calibrationSeconds) =>
        Math.Min(SettlingSeconds, calibrationSeconds / 2);
}
