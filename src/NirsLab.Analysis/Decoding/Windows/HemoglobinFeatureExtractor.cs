using System.Diagnostics;
using NirsLab.Analysis.Responses;

namespace NirsLab.Analysis.Decoding.Windows;

/// <summary>
/// Sums up a window of hemoglobin. A summary holds each pair's statistics, and then the means from which a pair's
/// correlation with the expected response follows.
/// </summary>
internal sealed class HemoglobinFeatureExtractor : FeatureExtractor
{
    /// <summary>
    /// How many means a summary holds for each pair: of its signal, of the square, and of the product with the expected
    /// response.
    /// </summary>
    public const int MeansPerPair = 3;

    // A summary ends with the means of the expected response and of its square.
    private const int TrailingMeans = 2;

    private const double ScaleMemorySeconds = 120;
    private const double ResponseStepSeconds = 0.1;

    private readonly OpticalFeatures _settings;
    private readonly int[] _inputColumns;
    private readonly double _forgettingFactor;
    private readonly (double Weight, double Squares)[] _runningRms;
    private readonly double[] _expectedResponse;

    /// <param name="taskSeconds">How long a trial lasts, for the expected response.</param>
    public HemoglobinFeatureExtractor(
        OpticalFeatures settings,
        StreamInfo hemoglobin,
        IReadOnlyList<OptodePair> pairs,
        double taskSeconds
    )
        : base(settings.Window, settings.RestWindow, hemoglobin.RateHz, pairs.Count * settings.Chromophores.Count)
    {
        _settings = settings;
        _inputColumns =
        [
            .. pairs.SelectMany(pair =>
                settings.Chromophores.Select(kind => hemoglobin.IndexOf(new HemoglobinKey(pair, kind)))
            ),
        ];
        _forgettingFactor = Math.Exp(-1 / (ScaleMemorySeconds * hemoglobin.RateHz));
        _runningRms = new (double, double)[_inputColumns.Length];
        var seconds = Math.Max(settings.Window.Seconds, settings.RestWindow.Seconds);

        // The expected response is timed from the window's start.
        var task = new Marker(-settings.Window.FromSeconds, taskSeconds, "");
        _expectedResponse = TwoGamma.ResponseTo([task], ResponseStepSeconds, 2 + (int)(seconds / ResponseStepSeconds));
    }

    public static int FeaturesPerPair(OpticalFeatures settings) =>
        settings.Chromophores.Count * settings.Statistics.Count;

    public static int PairCountOf(double[] summary, OpticalFeatures settings) =>
        (summary.Length - TrailingMeans) / (FeaturesPerPair(settings) + MeansPerPair);

    /// <summary>Reads the means of the pair whose means start at this index of a summary.</summary>
    public static ResponseMoments MomentsAt(double[] summary, int start) =>
        new(
            Signal: summary[start],
            SignalSquared: summary[start + 1],
            Product: summary[start + 2],
            Response: summary[^2],
            ResponseSquared: summary[^1]
        );

    protected override void Fill(SampleBlock block, double[][] columns, int start)
    {
        for (var column = 0; column < _inputColumns.Length; column++)
        {
            ref var rms = ref _runningRms[column];
            for (var sample = 0; sample < block.SampleCount; sample++)
            {
                var value = _inputColumns[column] < 0 ? double.NaN : block[sample, _inputColumns[column]];
                if (_settings.Scaled && double.IsFinite(value))
                {
                    rms.Weight = (_forgettingFactor * rms.Weight) + 1;
                    rms.Squares = (_forgettingFactor * rms.Squares) + (value * value);
                    value = rms.Squares > 0 ? value / Math.Sqrt(rms.Squares / rms.Weight) : 0;
                }

                columns[column][start + sample] = value;
            }
        }
    }

    protected override double[] Summarise(double[] times, double[][] columns, int start)
    {
        var response = Array.ConvertAll(times, time => _expectedResponse[(int)(time / ResponseStepSeconds)]);
        var features = new List<double>();
        var means = new List<double>();
        for (var column = 0; column < columns.Length; column++)
        {
            var sums = new WindowSums();
            for (var sample = 0; sample < times.Length; sample++)
            {
                sums.Add(times[sample], columns[column][start + sample], response[sample]);
            }

            var isCovered = sums.Count >= MinCoverage * times.Length;
            foreach (var statistic in _settings.Statistics)
            {
                features.Add(isCovered ? sums.Statistic(statistic) : double.NaN);
            }

            // A pair's first chromophore stands for it in the comparison with the expected response.
            if (column % _settings.Chromophores.Count == 0)
            {
                var count = isCovered ? sums.Count : double.NaN;
                means.AddRange(sums.X / count, sums.Xx / count, sums.Xr / count);
            }
        }

        return [.. features, .. means, response.Average(), response.Average(value => value * value)];
    }

    /// <summary>The sums over one window's known values (x), their times (t) and the expected response (r).</summary>
    private struct WindowSums()
    {
        public double Count;
        public double X;
        public double Xx;
        public double Xr;

        private double _t;
        private double _tt;
        private double _xt;
        private double _lowest = double.PositiveInfinity;
        private double _highest = double.NegativeInfinity;

        public void Add(double time, double value, double response)
        {
            if (!double.IsFinite(value))
            {
                return;
            }

            Count++;
            X += value;
            Xx += value * value;
            Xr += value * response;
            _t += time;
            _tt += time * time;
            _xt += value * time;
            _lowest = Math.Min(_lowest, value);
            _highest = Math.Max(_highest, value);
        }

        /// <summary>Returns one statistic. The peak keeps its sign, since HbR's is a trough.</summary>
        public readonly double Statistic(WindowStatistic statistic) =>
            statistic switch
            {
                WindowStatistic.Mean => X / Count,
                WindowStatistic.Slope => ((Count * _xt) - (X * _t)) / ((Count * _tt) - (_t * _t)),
                WindowStatistic.Range => _highest - _lowest,
                WindowStatistic.Peak => Math.MaxMagnitude(_lowest, _highest),
                _ => throw new UnreachableException($"The statistic {statistic} has no formula."),
            };
    }
}
