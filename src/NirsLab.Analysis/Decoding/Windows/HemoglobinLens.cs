using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>Each pair's window statistics. After them come the sums from which a pair's correlation with the expected response follows.</summary>
internal sealed class HemoglobinLens : Lens
{
    /// <summary>For each pair the means of x, x² and x·model; and last those of the model and its square.</summary>
    public const int ModelSums = 3;

    private const double ScaleMemorySeconds = 120;
    private const double ModelStepSeconds = 0.1;

    private readonly OpticalFeatures _settings;
    private readonly int[] _sources;
    private readonly double _forgetting;
    private readonly (double Weight, double Squares)[] _scales;
    private readonly double[] _model;

    /// <param name="taskSeconds">How long a trial lasts, for the expected response.</param>
    public HemoglobinLens(
        OpticalFeatures settings,
        StreamInfo hemoglobin,
        IReadOnlyList<OptodePair> pairs,
        double taskSeconds
    )
        : base(settings.Window, settings.RestWindow, hemoglobin.RateHz, pairs.Count * settings.Chromophores.Count)
    {
        _settings = settings;
        _sources =
        [
            .. pairs.SelectMany(pair =>
                settings.Chromophores.Select(kind => hemoglobin.IndexOf(new HemoglobinKey(pair, kind)))
            ),
        ];
        _forgetting = Math.Exp(-1 / (ScaleMemorySeconds * hemoglobin.RateHz));
        _scales = new (double, double)[_sources.Length];
        var length = Math.Max(settings.Window.Seconds, settings.RestWindow.Seconds);
        _model = TwoGamma.ResponseTo(
            [new Marker(-settings.Window.FromSeconds, taskSeconds, "")],
            ModelStepSeconds,
            2 + (int)(length / ModelStepSeconds)
        );
    }

    public static int FeaturesPerPair(OpticalFeatures settings) =>
        settings.Chromophores.Count * settings.Statistics.Count;

    protected override void Fill(SampleBlock block, double[][] columns, int start)
    {
        for (var column = 0; column < _sources.Length; column++)
        {
            ref var scale = ref _scales[column];
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var value = _sources[column] < 0 ? double.NaN : block[sample, _sources[column]];
                if (_settings.Scaled && double.IsFinite(value))
                {
                    scale = ((_forgetting * scale.Weight) + 1, (_forgetting * scale.Squares) + (value * value));
                    value = scale.Squares > 0 ? value / Math.Sqrt(scale.Squares / scale.Weight) : 0;
                }

                columns[column][start + sample] = value;
            }
        }
    }

    protected override double[] Summarise(double[] times, double[][] columns, int start)
    {
        var kinds = _settings.Chromophores.Count;
        var statistics = _settings.Statistics;
        var model = Array.ConvertAll(times, time => _model[(int)(time / ModelStepSeconds)]);
        var features = new List<double>();
        var sums = new List<double>();
        for (var column = 0; column < columns.Length; column++)
        {
            var window = WindowOf(times, columns[column].AsSpan(start, times.Length), model);
            features.AddRange(statistics.Select(statistic => window.Statistics[(int)statistic]));
            sums.AddRange(column % kinds == 0 ? window.Sums : []);
        }

        return [.. features, .. sums, model.Average(), model.Average(value => value * value)];
    }

    private static (double[] Statistics, double[] Sums) WindowOf(
        double[] times,
        ReadOnlySpan<double> values,
        double[] model
    )
    {
        double count = 0,
            t = 0,
            tt = 0,
            x = 0,
            xx = 0,
            xt = 0,
            xm = 0,
            lowest = double.PositiveInfinity,
            highest = double.NegativeInfinity;
        for (var index = 0; index < values.Length; index++)
        {
            if (values[index] is var value && double.IsFinite(value))
            {
                count = count + 1;
                t = t + times[index];
                tt = tt + (times[index] * times[index]);
                x = x + value;
                xx = xx + (value * value);
                xt = xt + (value * times[index]);
                xm = xm + (value * model[index]);
                lowest = Math.Min(lowest, value);
                highest = Math.Max(highest, value);
            }
        }

        // The peak keeps its sign, since HbR's is a trough.
        return count < LeastCoverage * values.Length
            ? ([double.NaN, double.NaN, double.NaN, double.NaN], [double.NaN, double.NaN, double.NaN])
            : (
                [
                    x / count,
                    ((count * xt) - (x * t)) / ((count * tt) - (t * t)),
                    highest - lowest,
                    Math.MaxMagnitude(lowest, highest),
                ],
                [x / count, xx / count, xm / count]
            );
    }
}
