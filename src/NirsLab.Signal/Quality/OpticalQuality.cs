using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NirsLab.Signal.Filters;

namespace NirsLab.Signal.Quality;

/// <summary>
/// Judges each pair by whether both of its wavelengths carry the same pulse, and names the likely cause when they do
/// not.
/// </summary>
internal sealed class OpticalQuality
{
    private const double CardiacFromHz = 0.5;
    private const double CardiacToHz = 2.5;
    private const double MinRateForPulseHz = 3;
    private const double MaxWorkingRateHz = 15;
    private const double GoodCoupling = 0.75;
    private const double BadCoupling = 0.5;
    private const double GoodPeakPower = 0.1;
    private const double SharedPulseCorrelation = 0.6;
    private const double NoisyVariation = 0.15;

    // A pair that has no pulse and varies more than this is reported as noisy.
    private const double SuspectVariation = 0.03;
    private const double DarkShareOfMedian = 0.02;
    private const double ClippedShare = 0.25;
    private const double UnlitShare = 0.25;
    private const double SecondsPerMinute = 60;

    private const int CardiacFilterOrder = 3;
    private const double MaxCutOffShareOfRate = 0.45;
    private const double ProbeStepHz = 1 / 40.0;
    private const double MinNorm = 1e-30;

    private readonly StreamInfo _stream;
    private readonly IReadOnlyList<Site> _sites;
    private readonly BandPass? _cardiac;
    private readonly int _stride;
    private Probe[] _probes = [];

    public OpticalQuality(StreamInfo stream)
    {
        _stream = stream;
        _sites = Site.In(stream);
        _stride = (int)Math.Ceiling(stream.RateHz / MaxWorkingRateHz);
        var hasNoPulse = stream.Kind == StreamKind.Hemoglobin || stream.RateHz < MinRateForPulseHz;
        if (!hasNoPulse)
        {
            var highHz = Math.Min(CardiacToHz, MaxCutOffShareOfRate * stream.RateHz);
            _cardiac = new BandPass(CardiacFromHz, highHz, CardiacFilterOrder, FilterPhase.Zero);
        }
    }

    private bool IsLight => _stream.Kind == StreamKind.Intensity;

    public QualityReport Assess(SampleBlock window)
    {
        var columns = Enumerable.Range(0, window.ChannelCount).Select(window.Column).ToArray();
        var density = IsLight ? DensityOf(window) : window;
        var pulse = _cardiac?.Start(_stream, Montage.Empty).Process(density);
        var levels = Array.ConvertAll(columns, column => column.Where(double.IsFinite).Mean());
        var darkBelow = DarkShareOfMedian * levels.Where(double.IsFinite).Median();
        bool IsDim(Site site) => IsLight && site.Columns.Any(column => levels[column] <= darkBelow);
        var sites = _sites.Select(site => Judge(site, columns, pulse, IsDim(site))).ToList();
        UpgradePairsInContact(sites, pulse);
        var usable = _sites
            .Where((_, index) => sites[index].Grade != Grade.Bad)
            .SelectMany(site => site.Columns)
            .ToArray();
        var pulseHz = sites.Where(site => site.Grade == Grade.Good).Select(site => site.PulseHz).Median();
        return new QualityReport(window.TimesSeconds[^1], sites)
        {
            HeartRateBpm = NullUnlessFinite(SecondsPerMinute * pulseHz),
            Motion = _stream.Kind == StreamKind.Hemoglobin ? null : NullUnlessFinite(LargestChange(density, usable)),
        };
    }

    private static double? NullUnlessFinite(double value) => double.IsFinite(value) ? value : null;

    private static SampleBlock DensityOf(SampleBlock light)
    {
        var densities = Array.ConvertAll(light.Values, value => value > 0 ? -Math.Log(value) : double.NaN);
        return new SampleBlock(light.TimesSeconds, densities, light.ChannelCount);
    }

    private static bool IsClipped(double[] values)
    {
        var top = values.Max();
        return values.Count(value => value == top) >= ClippedShare * values.Length;
    }

    private static bool IsOftenUnlit(double[] values) => values.Count(value => value <= 0) > UnlitShare * values.Length;

    private static Fault CauseOfPoorCoupling(bool isDim, double? variation)
    {
        if (isDim)
        {
            return Fault.Dark;
        }

        return variation > SuspectVariation ? Fault.Noisy : Fault.NoPulse;
    }

    /// <summary>Returns the fault that a pair's known values show without any look at the pulse.</summary>
    private Fault ObviousFault(double[][] raw, int sampleCount, bool isDim)
    {
        var isMostlyMissing = raw.Any(values => 2 * values.Length < sampleCount);
        if (isMostlyMissing)
        {
            return Fault.Missing;
        }

        if (IsLight && raw.Any(IsOftenUnlit))
        {
            return Fault.Dark;
        }

        if (IsLight && raw.Any(IsClipped))
        {
            return isDim ? Fault.Dark : Fault.Saturated;
        }

        return raw.Any(values => values.Min() == values.Max()) ? Fault.Flat : Fault.None;
    }

    private SiteQuality Judge(Site site, double[][] columns, SampleBlock? pulse, bool isDim)
    {
        var raw = Array.ConvertAll(site.Columns, column => Array.FindAll(columns[column], double.IsFinite));
        var obviousFault = ObviousFault(raw, columns[0].Length, isDim);
        if (obviousFault != Fault.None)
        {
            return new SiteQuality(site.Name, Grade.Bad, obviousFault);
        }

        var variation = IsLight
            ? NullUnlessFinite(raw.Max(values => values.StandardDeviation() / Math.Abs(values.Mean())))
            : null;
        var (coupling, peakPower, pulseHz) =
            pulse is null || site.Columns.Length < 2
                ? default
                : Compare(pulse.Column(site.Columns[0]), pulse.Column(site.Columns[^1]));

        // Large swings that both wavelengths share come from head movement. That is temporary, and reseating does not
        // help.
        var swings = variation > NoisyVariation;
        var grade = Grade.Fair;
        var fault = swings ? Fault.Moving : Fault.None;
        if (coupling < BadCoupling || (swings && coupling is null))
        {
            grade = Grade.Bad;
            fault = CauseOfPoorCoupling(isDim, variation);
        }
        else if (coupling is null)
        {
            grade = Grade.Unknown;
        }
        else if (coupling >= GoodCoupling && peakPower >= GoodPeakPower && !swings)
        {
            grade = Grade.Good;
        }

        return new SiteQuality(site.Name, grade, fault)
        {
            Coupling = coupling,
            PeakPower = peakPower,
            PulseHz = pulseHz,
            Variation = variation,
        };
    }

    /// <summary>
    /// Grades a pair as fair when only one of its wavelengths lacks the pulse. One noisy wavelength, often 690 nm
    /// through hair, ruins the coupling index of a pair that touches the scalp and sees the brain well. The other
    /// wavelength then still carries the pulse that the well-coupled pairs share.
    /// </summary>
    private void UpgradePairsInContact(List<SiteQuality> sites, SampleBlock? pulse)
    {
        if (pulse is null || !sites.Exists(site => site.Fault == Fault.NoPulse))
        {
            return;
        }

        var shared = new double[(pulse.SampleCount + _stride - 1) / _stride];
        var wellCoupled = _sites.Where((_, index) => sites[index].Coupling >= GoodCoupling);
        foreach (var column in wellCoupled.SelectMany(site => site.Columns))
        {
            var wave = Decimated(pulse.Column(column));
            var gain = 1 / Math.Max(TensorPrimitives.Norm<double>(wave), MinNorm);
            TensorPrimitives.MultiplyAdd(wave, gain, shared, shared);
        }

        bool HasSharedPulse(int column) =>
            TensorPrimitives.CosineSimilarity<double>(Decimated(pulse.Column(column)), shared)
            >= SharedPulseCorrelation;

        for (var index = 0; index < sites.Count; index++)
        {
            if (sites[index].Fault == Fault.NoPulse && _sites[index].Columns.Any(HasSharedPulse))
            {
                sites[index] = sites[index] with { Grade = Grade.Fair, Fault = Fault.WeakWavelength };
            }
        }
    }

    private double[] Decimated(double[] values) =>
        [.. values.Where((_, index) => index % _stride == 0).Select(value => double.IsFinite(value) ? value : 0)];

    /// <summary>
    /// Returns the scalp coupling index and peak spectral power of Pollonini and others (2016), and the peak's
    /// frequency.
    /// </summary>
    private (double? Coupling, double? PeakPower, double? PulseHz) Compare(double[] first, double[] second)
    {
        var a = Decimated(first);
        var b = Decimated(second);
        var count = a.Length;
        var norm = Math.Sqrt(Dot(a, a) * Dot(b, b));
        if (!(norm > 0))
        {
            return (0, 0, null);
        }

        var crossCorrelation = new double[(2 * count) - 1];
        for (var lag = 1 - count; lag < count; lag++)
        {
            var overlap = count - Math.Abs(lag);
            var product = Dot(a.AsSpan(Math.Max(lag, 0), overlap), b.AsSpan(Math.Max(-lag, 0), overlap));
            crossCorrelation[lag + count - 1] = product / norm * count / overlap;
        }

        var (hertz, power) = Probes(crossCorrelation.Length)
            .Select(probe => (probe.Hertz, Power: probe.PowerIn(crossCorrelation)))
            .MaxBy(peak => peak.Power);
        return (crossCorrelation[count - 1], power, hertz);
    }

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => TensorPrimitives.Dot(a, b);

    /// <summary>
    /// Returns Hamming-windowed waves across the cardiac band. They are kept for the next window of the same length.
    /// </summary>
    private Probe[] Probes(int length)
    {
        if (_probes.Length > 0 && _probes[0].Cosines.Length == length)
        {
            return _probes;
        }

        var window = Window.Hamming(length);
        var gain = window.Sum();
        var radiansPerHertz = 2 * Math.PI * _stride / _stream.RateHz;
        double[] Wave(Func<double, double> shape, double hertz) =>
            [.. window.Select((weight, index) => weight / gain * shape(radiansPerHertz * hertz * index))];

        var frequencies = Generate.LinearRange(CardiacFromHz, ProbeStepHz, _cardiac!.HighHz);
        _probes = Array.ConvertAll(frequencies, hertz => new Probe(
            hertz,
            Wave(Math.Cos, hertz),
            Wave(Math.Sin, hertz)
        ));
        return _probes;
    }

    /// <summary>
    /// Returns the window's largest RMS, over the columns, of the change in optical density per second.
    /// </summary>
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
                if (double.IsFinite(change))
                {
                    sum += change * change;
                    count++;
                }
            }

            largest = double.MaxNumber(largest, Math.Sqrt(sum / count) * _stream.RateHz / _stride);
        }

        return largest;
    }

    /// <summary>
    /// A cosine and a sine at one frequency, scaled so that a signal's products with them give its power.
    /// </summary>
    private sealed record Probe(double Hertz, double[] Cosines, double[] Sines)
    {
        public double PowerIn(double[] signal) =>
            2 * (Math.Pow(Dot(signal, Cosines), 2) + Math.Pow(Dot(signal, Sines), 2));
    }
}
