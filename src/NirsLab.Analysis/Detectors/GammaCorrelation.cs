using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Signal;

namespace NirsLab.Analysis.Detectors;

/// <summary>Pearson's r between a window and the response that a task at its start would give, in the best neighbourhood.</summary>
internal sealed class GammaCorrelation(Oxygenation oxygenation, double taskSeconds, double windowSeconds)
{
    private const double Shape = 6;
    private const double CurveRateHz = 100;
    private const double RestStepSeconds = 0.5;
    private const double FlatMicromolar = 1e-9;

    private readonly double[] _curve = Curve(taskSeconds, windowSeconds);

    public double Score(ScoredWindow window) =>
        oxygenation.Neighbourhoods.Highest([
            .. Enumerable.Range(0, oxygenation.Neighbourhoods.PairCount).Select(pair => Of(window, pair)),
        ]);

    /// <summary>Just above every window of the opening rest. NaN if none fits in it.</summary>
    public double HighestAtRest((double From, double To)? calibration)
    {
        var (from, to) = calibration ?? (0, 0);
        var highest = double.NaN;
        for (var start = from - ScoredWindow.LagSeconds; start + windowSeconds <= to; start += RestStepSeconds)
        {
            highest = double.MaxNumber(highest, Score(new ScoredWindow(0, null, start, start + windowSeconds)));
        }

        return Math.BitIncrement(highest);
    }

    /// <summary>A gamma density convolved with the task, then delayed and reshaped by the live filter as the signal is.</summary>
    private static double[] Curve(double taskSeconds, double windowSeconds)
    {
        static double Step(double seconds) => seconds <= 0 ? 0 : SpecialFunctions.GammaLowerRegularized(Shape, seconds);
        double[] times =
        [
            .. Enumerable.Range(0, (int)(windowSeconds * CurveRateHz) + 2).Select(index => index / CurveRateHz),
        ];
        var info = new StreamInfo(
            "Model",
            StreamKind.Hemoglobin,
            CurveRateHz,
            [new Channel(new HemoglobinKey(new OptodePair(1, 1), Chromophore.Hbo), Units.Micromolar)]
        );
        var model = new SampleBlock(
            times,
            Array.ConvertAll(times, seconds => Step(seconds) - Step(seconds - taskSeconds)),
            1
        );
        return Pipeline.Live(info).Apply(new RecordedStream(info, model), Montage.Empty).Samples.Values;
    }

    private double Of(ScoredWindow window, int pair)
    {
        var samples = window.SamplesIn(
            oxygenation.TimesSeconds,
            sample => double.IsFinite(oxygenation.At(sample, pair)),
            oxygenation.RateHz
        );
        var levels = Array.ConvertAll(samples, sample => oxygenation.At(sample, pair));
        return samples.Length < 3 || levels.Max() - levels.Min() < FlatMicromolar
            ? double.NaN
            : Correlation.Pearson(
                levels,
                samples.Select(sample =>
                    _curve[(int)Math.Round((oxygenation.TimesSeconds[sample] - window.StartSeconds) * CurveRateHz)]
                )
            );
    }
}
