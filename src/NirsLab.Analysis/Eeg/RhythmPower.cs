using System.Numerics.Tensors;
using NirsLab.Analysis.Responses;
using NirsLab.Signal;
using NirsLab.Signal.Filters;

namespace NirsLab.Analysis.Eeg;

/// <summary>One band's power round the trials, at every electrode: band-passed, squared and smoothed, against a baseline before the cue.</summary>
internal sealed class RhythmPower
{
    /// <summary>Read on either side of what is used, for the filters to settle in.</summary>
    private const double MarginSeconds = 0.5;
    private const double BaselineFromSeconds = -4.5;
    private const double BaselineToSeconds = -3.5;
    private const double AfterSeconds = 3;
    private const double SmoothingHz = 5;
    private const double CurveRateHz = 20;
    private const double FlatMicrovoltsSquared = 1e-12;

    private readonly StreamInfo _eeg;
    private readonly Pipeline _band;
    private readonly double[] _timesSeconds;
    private readonly RelativePower[][] _curves;
    private readonly RelativePower[] _changes;

    public RhythmPower(StreamInfo eeg, double lowHz, double highHz, double taskSeconds)
    {
        _eeg = eeg;
        _band = new Pipeline([new BandPass(lowHz, highHz, 4, FilterPhase.Zero)]);
        _timesSeconds =
        [
            .. Enumerable
                .Range(0, (int)((taskSeconds + AfterSeconds - BaselineFromSeconds) * CurveRateHz) + 1)
                .Select(index => BaselineFromSeconds + (index / CurveRateHz)),
        ];
        _curves = [.. eeg.Channels.Select(_ => new RelativePower[_timesSeconds.Length])];
        _changes = new RelativePower[eeg.Channels.Count];
    }

    /// <summary>Asks for a trial's samples. False if they are not all there.</summary>
    /// <param name="changeFromSeconds">From the onset, the start of the second that <see cref="Change"/> is taken over.</param>
    public bool Want(StreamWindows windows, double onsetSeconds, double changeFromSeconds)
    {
        var from = BaselineFromSeconds - MarginSeconds;
        var to = _timesSeconds[^1] + MarginSeconds;
        var isWithinCurve = changeFromSeconds + 1 <= _timesSeconds[^1];
        double[] baselines = [];
        var fits = windows.Want(onsetSeconds + from, Samples(to - from), window =>
        {
            var power = Power(window);
            baselines = Array.ConvertAll(Means(power, MarginSeconds, BaselineToSeconds - BaselineFromSeconds), mean =>
                mean > FlatMicrovoltsSquared ? mean : double.NaN
            );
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
                AddChange(Means(power, changeFromSeconds - from, 1), baselines);
            }
        });
        if (fits && !isWithinCurve)
        {
            windows.Want(onsetSeconds + changeFromSeconds - MarginSeconds, Samples(1 + (2 * MarginSeconds)), window =>
                AddChange(Means(Power(window), MarginSeconds, 1), baselines)
            );
        }

        return fits;
    }

    public double Change(int electrode) => _changes[electrode].Percent;

    public ResponseCurve? Curve(int electrode)
    {
        var points = _curves[electrode];
        var criticalT = new Dictionary<int, double>();
        return points.All(point => point.Count == 0)
            ? null
            : new ResponseCurve(_timesSeconds, Bound(0), Bound(-1), Bound(1));

        double[] Bound(int side) =>
            Array.ConvertAll(points, point =>
                point.Percent + (side == 0 ? 0 : side * point.HalfWidthPercent(criticalT))
            );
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
        return new Pipeline([new LowPass(SmoothingHz, 2, FilterPhase.Zero)])
            .Apply(
                new RecordedStream(_eeg, new SampleBlock(band.TimesSeconds, squares, band.ChannelCount)),
                Montage.Empty
            )
            .Samples;
    }

    /// <summary>NaN for an electrode that misses any of the span.</summary>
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
