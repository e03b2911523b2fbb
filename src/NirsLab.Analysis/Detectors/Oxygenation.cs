using NirsLab.Signal;

namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Holds the long pairs' HbO − HbR, less what the short pairs explain. The slope detector takes the slope of the same
/// signal.
/// </summary>
internal sealed class Oxygenation
{
    private readonly DetectorSample[] _samples;
    private readonly DetectorCalibration _calibration = DetectorCalibration.None;

    public Oxygenation(RecordedStream hemoglobin, Montage montage, (double From, double To)? calibration)
    {
        var (info, block) = hemoglobin;
        var measured = PairColumns.PairsWithHbo(info);
        if (measured.Length == 0)
        {
            throw new InputException("These detectors need HbO, and this session has no such channel.");
        }

        OptodePair[] watched = [.. montage.LongOrAll(measured)];
        var brain = Array.ConvertAll(watched, pair => PairColumns.Of(info, pair));
        var scalp = measured.Except(watched).Select(pair => PairColumns.Of(info, pair)).ToArray();
        TimesSeconds = block.TimesSeconds;
        RateHz = info.RateHz;
        Neighbourhoods = new Neighbourhoods(watched);
        double[] Levels(int sample, PairColumns[] pairs) =>
            Array.ConvertAll(pairs, pair => pair.DifferenceIn(block.Row(sample)));
        _samples = new DetectorSample[block.SampleCount];
        for (var sample = 0; sample < _samples.Length; sample++)
        {
            _samples[sample] = new DetectorSample(Levels(sample, brain), FiniteMedian.Of(Levels(sample, scalp)));
        }

        if (calibration is { } span)
        {
            var rest = _samples[block.CountBefore(span.From)..block.CountBefore(span.To)];
            var halfOfRest = (span.To - span.From) * RateHz / 2;
            _calibration = DetectorCalibration.Of(rest, Neighbourhoods, minCount: halfOfRest);
        }
    }

    public double[] TimesSeconds { get; }

    public double RateHz { get; }

    public Neighbourhoods Neighbourhoods { get; }

    /// <summary>Returns one pair's level. With no calibration, or no short pair, the scalp stays in it.</summary>
    public double At(int sample, int pair)
    {
        var (levels, scalp) = _samples[sample];
        if (double.IsFinite(scalp) && _calibration.WithScalp is { } withScalp)
        {
            return withScalp.SubtractScalp(pair, levels[pair], scalp);
        }

        return levels[pair];
    }

    /// <summary>Returns the threshold detector's score at each sample.</summary>
    public double[] Scores() => Array.ConvertAll(_samples, sample => _calibration.Score(sample.Values, sample.Scalp));
}
