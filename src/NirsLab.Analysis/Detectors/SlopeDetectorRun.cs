using MathNet.Numerics.Statistics;

namespace NirsLab.Analysis;

/// <summary>A slope detector at work on one stream. It keeps state, so one thread feeds it, in order.</summary>
public sealed class SlopeDetectorRun
{
    // A little over ten, so that a nominal 10 Hz that runs fast still decides at every sample.
    private const double MaxDecisionsPerSecond = 10.5;

    // Far below any instrument's noise, and far above the rounding error that a stuck signal leaves.
    private const double FlatMicromolarPerSecond = 1e-9;

    private readonly SlopeDetector _settings;
    private readonly SlidingSlope _window;
    private readonly int _samplesPerDecision;
    private readonly double _minRestSlopeCount;
    private readonly RunningStatistics _restSlopes = new();
    private long _sampleCount;
    private double? _firstSeconds;
    private double? _restSd;

    internal SlopeDetectorRun(SlopeDetector settings, SlidingSlope window, double rateHz)
    {
        _settings = settings;
        _window = window;
        _samplesPerDecision = (int)Math.Ceiling(rateHz / MaxDecisionsPerSecond);
        // A scale taken from a scrap of the rest would be too small, and make every later wobble a detection.
        _minRestSlopeCount = (settings.CalibrationSeconds - settings.WindowSeconds) * rateHz / _samplesPerDecision / 2;
    }

    /// <summary>The opening rest is over, but was flat or mostly missing, so this run will never decide.</summary>
    public bool CalibrationFailed => _restSd is double.NaN;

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

            var slope = _window.PerSecond();
            if (_restSd is null && seconds - _firstSeconds < _settings.CalibrationSeconds)
            {
                if (double.IsFinite(slope))
                {
                    _restSlopes.Push(slope);
                }

                continue;
            }

            var score = slope / (_restSd ??= RestSd());
            if (double.IsFinite(score))
            {
                (decisions ??= []).Add(new Decision(seconds, score, score > _settings.ThresholdSd ? SlopeDetector.Active : SlopeDetector.Rest));
            }
        }

        return decisions is null ? Array.Empty<Decision>() : decisions;
    }

    private double RestSd() => _restSlopes.Count >= _minRestSlopeCount && _restSlopes.StandardDeviation > FlatMicromolarPerSecond
        ? _restSlopes.StandardDeviation
        : double.NaN;
}
