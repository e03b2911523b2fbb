using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Signal;

namespace NirsLab.Analysis.Detectors;

/// <summary>
/// Scores a window by Pearson's r with the response that a task at its start would give, in the best neighbourhood.
/// </summary>
internal sealed class GammaCorrelation(Oxygenation oxygenation, double taskSeconds, double windowSeconds)
{
    private const double Shape = 6;
    private const double CurveRateHz = 100;
    private const double RestStepSeconds = 0.5;
    private const double FlatMicromolar = 1e-9;
    private const int MinSamples = 3;

    private readonly double[] _curve = Curve(taskSeconds, windowSeconds);

    public double Score(ScoredWindow window)
    {
        var pairs = Enumerable.Range(0, oxygenation.Neighbourhoods.PairCount);
        double[] correlations = [.. pairs.Select(pair => CorrelationIn(window, pair))];
        return oxygenation.Neighbourhoods.Highest(correlations);
    }

    /// <summary>
    /// Returns a threshold just above the score of every window of the opening rest, or NaN if no window fits in it.
    /// </summary>
    public double HighestAtRest((double From, double To)? calibration)
    {
        var (from, to) = calibration ?? (0, 0);
        var highest = double.NaN;
        for (var start = from - ScoredWindow.LagSeconds; start + windowSeconds <= to; start += RestStepSeconds)
        {
            var window = new ScoredWindow(Trial: 0, Label: null, start, start + windowSeconds);
            highest = double.MaxNumber(highest, Score(window));
        }

        return Math.BitIncrement(highest);
    }

    /// <summary>
    /// Returns a gamma density convolved with the task, then delayed and reshaped by the live filter as the signal is.
    /// </summary>
    private static double[] Curve(double taskSeconds, double windowSeconds)
    {
        static double Step(double seconds) => seconds <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(Shape, seconds);
        double[] times =
        [
            .. Enumerable.Range(0, (int)(windowSeconds * CurveRateHz) + 2).Select(index => index / CurveRateHz),
        ];

        // The live filter takes hemoglobin, so the curve is passed to it as the HbO of a made-up pair.
        var key = new HemoglobinKey(new OptodePair(1, 1), Chromophore.Hbo);
        var info = new StreamInfo("Model", StreamKind.Hemoglobin, CurveRateHz, [new Channel(key, Units.Micromolar)]);
        var response = Array.ConvertAll(times, seconds => Step(seconds) - Step(seconds - taskSeconds));
        var unfiltered = new RecordedStream(info, new SampleBlock(times, response, 1));
        return Pipeline.Live(info).Apply(unfiltered, Montage.Empty).Samples.Values;
    }

    private double CorrelationIn(ScoredWindow window, int pair)
    {
        var samples = window.SamplesIn(
            oxygenation.TimesSeconds,
            sample => double.IsFinite(oxygenation.At(sample, pair)),
            oxygenation.RateHz
        );
        var levels = Array.ConvertAll(samples, sample => oxygenation.At(sample, pair));
        if (samples.Length < MinSamples || levels.Max() - levels.Min() < FlatMicromolar)
        {
            return double.NaN;
        }

        var secondsFromStart = samples.Select(sample => oxygenation.TimesSeconds[sample] - window.StartSeconds);
        var expected = secondsFromStart.Select(seconds => _curve[(int)Math.Round(seconds * CurveRateHz)]);
        return Correlation.Pearson(levels, expected);
    }
}
