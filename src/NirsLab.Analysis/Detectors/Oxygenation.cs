namespace NirsLab.Analysis.Detectors;

/// <summary>The long pairs' HbO − HbR, less what the short pairs explain: the slope detector's signal, as a level.</summary>
internal sealed class Oxygenation
{
    private readonly (double[] Levels, double Scalp)[] _samples;
    private readonly RestCalibration? _withScalp;
    private readonly RestCalibration? _withoutScalp;

    public Oxygenation(RecordedStream hemoglobin, Montage montage, (double From, double To)? calibration)
    {
        var (info, block) = hemoglobin;
        int Column(OptodePair pair, Chromophore chromophore) => info.IndexOf(new HemoglobinKey(pair, chromophore));
        (int Hbo, int Hbr)[] Columns(IEnumerable<OptodePair> pairs) =>
            [.. pairs.Select(pair => (Column(pair, Chromophore.Hbo), Column(pair, Chromophore.Hbr)))];
        double[] Levels(int sample, (int Hbo, int Hbr)[] columns) =>
            Array.ConvertAll(columns, own => block[sample, own.Hbo] - (own.Hbr < 0 ? 0 : block[sample, own.Hbr]));

        OptodePair[] measured = [.. info.Pairs().Where(pair => Column(pair, Chromophore.Hbo) >= 0)];
        if (measured.Length == 0)
        {
            throw new InputException("These detectors need HbO, and this session has no such channel.");
        }

        OptodePair[] watched = [.. montage.LongOrAll(measured)];
        var brain = Columns(watched);
        var scalp = Columns(measured.Except(watched));
        TimesSeconds = block.TimesSeconds;
        RateHz = info.RateHz;
        Neighbourhoods = new Neighbourhoods(watched);
        _samples =
        [
            .. Enumerable
                .Range(0, block.SampleCount)
                .Select(sample => (Levels(sample, brain), FiniteMedian.Of(Levels(sample, scalp)))),
        ];
        if (calibration is var (from, to))
        {
            (_withScalp, _withoutScalp) = RestCalibration.WithAndWithoutScalp(
                _samples[block.CountBefore(from)..block.CountBefore(to)],
                Neighbourhoods,
                (to - from) * RateHz / 2
            );
        }
    }

    public double[] TimesSeconds { get; }

    public double RateHz { get; }

    public Neighbourhoods Neighbourhoods { get; }

    /// <summary>With no calibration, or no short pair, the scalp stays in.</summary>
    public double At(int sample, int pair) =>
        _samples[sample] is var (levels, scalp) && double.IsFinite(scalp) && _withScalp is not null
            ? _withScalp.LessScalp(pair, levels[pair], scalp)
            : levels[pair];

    /// <summary>The threshold detector: how many of the rest's standard deviations the highest neighbourhood is above its resting level.</summary>
    public double[] Scores() =>
        Array.ConvertAll(_samples, sample =>
            (
                double.IsFinite(sample.Scalp) && _withScalp is not null
                    ? _withScalp.Score(sample.Levels, sample.Scalp)
                    : _withoutScalp?.Score(sample.Levels, 0)
            ) ?? double.NaN
        );
}
