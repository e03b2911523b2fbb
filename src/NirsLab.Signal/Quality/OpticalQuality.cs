using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Signal.Filters;

namespace NirsLab.Signal.Quality;

/// <summary>Judges each pair by whether both of its wavelengths carry the same pulse, and names the likely cause when they do not.</summary>
internal sealed class OpticalQuality
{
    private const double CardiacFromHz = 0.5;
    private const double CardiacToHz = 2.5;
    private const double LowestRateForPulseHz = 3;
    private const double HighestWorkingRateHz = 15;
    private const double GoodCoupling = 0.75;
    private const double BadCoupling = 0.5;
    private const double GoodPeakPower = 0.1;
    private const double SharedPulseCorrelation = 0.6;
    private const double NoisyVariation = 0.15;

    // Without a pulse, this much variation is named as the cause.
    private const double SuspectVariation = 0.03;
    private const double DarkShareOfMedian = 0.02;
    private const double ClippedShare = 0.25;

    private readonly StreamInfo _stream;
    private readonly IReadOnlyList<Site> _sites;
    private readonly BandPass? _cardiac;
    private readonly int _stride;
    private (double Hertz, double[] Cosines, double[] Sines)[] _probes = [];

    public OpticalQuality(StreamInfo stream)
    {
        _stream = stream;
        _sites = Site.In(stream);
        _stride = (int)Math.Ceiling(stream.RateHz / HighestWorkingRateHz);
        _cardiac =
            stream.Kind == StreamKind.Hemoglobin || stream.RateHz < LowestRateForPulseHz
                ? null
                : new BandPass(CardiacFromHz, Math.Min(CardiacToHz, 0.45 * stream.RateHz), 3, FilterPhase.Zero);
    }

    private bool IsLight => _stream.Kind == StreamKind.Intensity;

    public QualityReport Assess(SampleBlock window)
    {
        var columns = Enumerable.Range(0, window.ChannelCount).Select(window.Column).ToArray();
        var density = IsLight
            ? new SampleBlock(
                window.TimesSeconds,
                Array.ConvertAll(window.Values, value => value > 0 ? -Math.Log(value) : double.NaN),
                window.ChannelCount
            )
            : window;
        var pulse = _cardiac?.Start(_stream, Montage.Empty).Process(density);
        var levels = Array.ConvertAll(columns, column => column.Where(double.IsFinite).Mean());
        var darkBelow = DarkShareOfMedian * levels.Where(double.IsFinite).Median();
        var sites = _sites
            .Select(site =>
                Judge(site, columns, pulse, IsLight && site.Columns.Any(column => levels[column] <= darkBelow))
            )
            .ToList();
        PardonThoseInContact(sites, pulse);
        var usable = _sites
            .Zip(sites)
            .Where(site => site.Second.Grade != Grade.Bad)
            .SelectMany(site => site.First.Columns)
            .ToArray();
        return new QualityReport(window.TimesSeconds[^1], sites)
        {
            HeartRateBpm = Finite(
                60 * sites.Where(site => site.Grade == Grade.Good).Select(site => site.PulseHz).Median()
            ),
            Motion = _stream.Kind == StreamKind.Hemoglobin ? null : Finite(LargestChange(density, usable)),
        };
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static bool IsClipped(double[] values) =>
        values.Max() is var top && values.Count(value => value == top) >= ClippedShare * values.Length;

    private SiteQuality Judge(Site site, double[][] columns, SampleBlock? pulse, bool isDim)
    {
        var raw = Array.ConvertAll(site.Columns, column => Array.FindAll(columns[column], double.IsFinite));
        var plainFault =
            raw.Any(values => 2 * values.Length < columns[0].Length) ? Fault.Missing
            : IsLight && raw.Any(values => 4 * values.Count(value => value <= 0) > values.Length) ? Fault.Dark
            : IsLight && raw.Any(IsClipped) ? (isDim ? Fault.Dark : Fault.Saturated)
            : raw.Any(values => values.Min() == values.Max()) ? Fault.Flat
            : Fault.None;
        if (plainFault != Fault.None)
        {
            return new SiteQuality(site.Name, Grade.Bad, plainFault);
        }

        var variation = IsLight
            ? Finite(raw.Max(values => values.StandardDeviation() / Math.Abs(values.Mean())))
            : null;
        var (coupling, peakPower, pulseHz) =
            pulse is null || site.Columns.Length < 2
                ? default
                : Compare(pulse.Column(site.Columns[0]), pulse.Column(site.Columns[^1]));

        // Large swings that both wavelengths share are the head moving, which passes, and which no reseating mends.
        var swings = variation > NoisyVariation;
        var isBad = coupling < BadCoupling || (swings && coupling is null);
        var grade =
            isBad ? Grade.Bad
            : coupling is null ? Grade.Unknown
            : coupling >= GoodCoupling && peakPower >= GoodPeakPower && !swings ? Grade.Good
            : Grade.Fair;
        var fault =
            !isBad ? (swings ? Fault.Moving : Fault.None)
            : isDim ? Fault.Dark
            : variation > SuspectVariation ? Fault.Noisy
            : Fault.NoPulse;
        return new SiteQuality(site.Name, grade, fault)
        {
            Coupling = coupling,
            PeakPower = peakPower,
            PulseHz = pulseHz,
            Variation = variation,
        };
    }

    /// <summary>
    /// One noisy wavelength, often 690 nm through hair, ruins the coupling index of a pair that touches the scalp and sees the brain well.
    /// The other wavelength then still carries the pulse that the well-coupled pairs share.
    /// </summary>
    private void PardonThoseInContact(List<SiteQuality> sites, SampleBlock? pulse)
    {
        if (pulse is null || !sites.Exists(site => site.Fault == Fault.NoPulse))
        {
            return;
        }

        var shared = new double[(pulse.SampleCount + _stride - 1) / _stride];
        foreach (
            var column in _sites
                .Zip(sites)
                .Where(site => site.Second.Coupling >= GoodCoupling)
                .SelectMany(site => site.First.Columns)
        )
        {
            var wave = Thinned(pulse.Column(column));
            TensorPrimitives.MultiplyAdd(
                wave,
                1 / Math.Max(TensorPrimitives.Norm<double>(wave), 1e-30),
                shared,
                shared
            );
        }

        for (var index = 0; index < sites.Count; index++)
        {
            if (
                sites[index].Fault == Fault.NoPulse
                && _sites[index]
                    .Columns.Any(column =>
                        TensorPrimitives.CosineSimilarity<double>(Thinned(pulse.Column(column)), shared)
                        >= SharedPulseCorrelation
                    )
            )
            {
                sites[index] = sites[index] with { Grade = Grade.Fair, Fault = Fault.WeakWavelength };
            }
        }
    }

    private double[] Thinned(double[] values) =>
        [.. values.Where((_, index) => index % _stride == 0).Select(value => double.IsFinite(value) ? value : 0)];

    /// <summary>The scalp coupling index and peak spectral power of Pollonini and others (2016), and the peak's frequency.</summary>
    private (double? Coupling, double? PeakPower, double? PulseHz) Compare(double[] first, double[] second)
    {
        var a = Thinned(first);
        var b = Thinned(second);
        var count = a.Length;
        var norm = Math.Sqrt(Dot(a, a) * Dot(b, b));
        if (!(norm > 0))
        {
            return (0, 0, null);
        }

        var similarity = new double[(2 * count) - 1];
        for (var lag = 1 - count; lag < count; lag++)
        {
            var overlap = count - Math.Abs(lag);
            similarity[lag + count - 1] =
                Dot(a.AsSpan(Math.Max(lag, 0), overlap), b.AsSpan(Math.Max(-lag, 0), overlap)) / norm * count / overlap;
        }

        var (hertz, power) = Probes(similarity.Length)
            .Select(probe =>
                (
                    probe.Hertz,
                    Power: 2 * (Math.Pow(Dot(similarity, probe.Cosines), 2) + Math.Pow(Dot(similarity, probe.Sines), 2))
                )
            )
            .MaxBy(peak => peak.Power);
        return (similarity[count - 1], power, hertz);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => TensorPrimitives.Dot(a, b);

    /// <summary>Hamming-windowed waves across the cardiac band, scaled so that a sine's two products give its power.</summary>
    private (double Hertz, double[] Cosines, double[] Sines)[] Probes(int length)
    {
        if (_probes is not [var first, ..] || first.Cosines.Length != length)
        {
            var window = Window.Hamming(length);
            var gain = window.Sum();
            var radiansPerHertz = 2 * Math.PI * _stride / _stream.RateHz;
            _probes =
            [
                .. Generate
                    .LinearRange(CardiacFromHz, 1 / 40.0, _cardiac!.HighHz)
                    .Select(hertz =>
                        (
                            hertz,
                            window
                                .Select((weight, index) => weight / gain * Math.Cos(radiansPerHertz * hertz * index))
                                .ToArray(),
                            window
                                .Select((weight, index) => weight / gain * Math.Sin(radiansPerHertz * hertz * index))
                                .ToArray()
                        )
                    ),
            ];
        }

        return _probes;
    }

    private double LargestChange(SampleBlock density, int[] columns)
    {
        var largest = double.NaN;
        for (var sample = _stride; sample < density.SampleCount; sample += _stride)
        {
            var sum = 0.0;
            var count = 0;
            foreach (var column in columns)
            {
                var change = density[sample, column] - density[sample - _stride, column];
                (sum, count) = double.IsFinite(change) ? (sum + (change * change), count + 1) : (sum, count);
            }

            largest = double.MaxNumber(largest, Math.Sqrt(sum / count) * _stream.RateHz / _stride);
        }

        return largest;
    }
}
