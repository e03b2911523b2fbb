using System.Numerics.Tensors;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Statistics;
using NirsLab.Signal;
using NirsLab.Signal.Filters;

namespace NirsLab.Analysis.Eeg;

/// <summary>
/// Follows one band's power round the trials at every electrode: band-passed, squared and smoothed, against a baseline
/// before the cue.
/// </summary>
internal sealed class RhythmPower
{
    /// <summary>This much is read on either side of what is used, for the filters to settle in.</summary>
    private const double MarginSeconds = 0.5;
    private const double BaselineFromSeconds = -4.5;
    private const double BaselineToSeconds = -3.5;
    private const double AfterSeconds = 3;
    private const double ChangeSeconds = 1;
    private const int BandOrder = 4;
    private const double SmoothingHz = 5;
    private const int SmoothingOrder = 2;
    private const double CurveRateHz = 20;
    private const double FlatMicrovoltsSquared = 1e-12;

    private static readonly Pipeline Smoothing = new([new LowPass(SmoothingHz, SmoothingOrder, FilterPhase.Zero)]);

    private readonly StreamInfo _eeg;
    private readonly Pipeline _band;
    private readonly double[] _timesSeconds;
    private readonly RelativePower[][] _curves;
    private readonly RelativePower[] _changes;

    public RhythmPower(StreamInfo eeg, double lowHz, double highHz, double taskSeconds)
    {
        _eeg = eeg;
        _band = new Pipeline([new BandPass(lowHz, highHz, BandOrder, FilterPhase.Zero)]);
        var pointCount = (int)((taskSeconds + AfterSeconds - BaselineFromSeconds) * CurveRateHz) + 1;
        _timesSeconds =
        [
            .. Enumerable.Range(0, pointCount).Select(index => BaselineFromSeconds + (index / CurveRateHz)),
        ];
        _curves = [.. eeg.Channels.Select(_ => new RelativePower[_timesSeconds.Length])];
        _changes = new RelativePower[eeg.Channels.Count];
    }

    /// <summary>Asks for a trial's samples, and returns false if they are not all there.</summary>
    /// <param name="changeFromSeconds">
    /// When the one-second span of <see cref="Change"/> starts, counted from the onset.
    /// </param>
    public bool Request(StreamWindows windows, double onsetSeconds, double changeFromSeconds)
    {
        var from = BaselineFromSeconds - MarginSeconds;
        var to = _timesSeconds[^1] + MarginSeconds;
        var isWithinCurve = changeFromSeconds + ChangeSeconds <= _timesSeconds[^1];
        double[] baselines = [];

        var fits = windows.Request(onsetSeconds + from, Samples(to - from), AddTrial);
        if (fits && !isWithinCurve)
        {
            var count = Samples(ChangeSeconds + (2 * MarginSeconds));
            windows.Request(onsetSeconds + changeFromSeconds - MarginSeconds, count, AddLateChange);
        }

        return fits;

        void AddTrial(SampleBlock window)
        {
            var power = Power(window);
            var means = Means(power, MarginSeconds, BaselineToSeconds - BaselineFromSeconds);
            baselines = Array.ConvertAll(means, mean => mean > FlatMicrovoltsSquared ? mean : double.NaN);
            for (var index = 0; index < _timesSeconds.Length; index++)
            {
                var row = power.Row(Samples(_timesSeconds[index] - from));
                for (var electrode = 0; electrode < row.Length; electrode++)
                {
                    _curves[electrode][index].Add(row[electrode], baselines[electrode]);
                }
            }

            if (isWithinCurve)
            {
                AddChange(Means(power, changeFromSeconds - from, ChangeSeconds), baselines);
            }
        }

        // Windows are read in order of time, so the baselines are known by then.
        void AddLateChange(SampleBlock window) =>
            AddChange(Means(Power(window), MarginSeconds, ChangeSeconds), baselines);
    }

    public double Change(int electrode) => _changes[electrode].Percent;

    public ResponseCurve? Curve(int electrode)
    {
        var points = _curves[electrode];
        if (points.All(point => point.Count == 0))
        {
            return null;
        }

        var interval = new TInterval();
        var means = Array.ConvertAll(points, point => point.Percent);
        var lower = Array.ConvertAll(points, point => point.Percent - point.HalfWidthPercent(interval));
        var upper = Array.ConvertAll(points, point => point.Percent + point.HalfWidthPercent(interval));
        return new ResponseCurve(_timesSeconds, means, lower, upper);
    }

    private int Samples(double seconds) => (int)Math.Round(seconds * _eeg.RateHz);

    private void AddChange(double[] powers, double[] baselines)
    {
        for (var electrode = 0; electrode < powers.Length; electrode++)
        {
            _changes[electrode].Add(powers[electrode], baselines[electrode]);
        }
    }

    private SampleBlock Power(SampleBlock window)
    {
        var band = _band.Apply(new RecordedStream(_eeg, window), Montage.Empty).Samples;
        var squares = new double[band.Values.Length];
        TensorPrimitives.Multiply<double>(band.Values, band.Values, squares);
        var power = new SampleBlock(band.TimesSeconds, squares, band.ChannelCount);
        return Smoothing.Apply(new RecordedStream(_eeg, power), Montage.Empty).Samples;
    }

    /// <summary>Returns each electrode's mean over a span, with NaN for one that misses any of it.</summary>
    private double[] Means(SampleBlock power, double fromSeconds, double seconds)
    {
        var means = new double[power.ChannelCount];
        var first = Samples(fromSeconds);
        var count = Samples(seconds);
        for (var sample = first; sample < first + count; sample++)
        {
            TensorPrimitives.MultiplyAdd(power.Row(sample), 1.0 / count, means, means);
        }

        return means;
    }
}
