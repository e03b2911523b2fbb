using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>Gives each slot a sine carrier, which is read by a quadrature lock-in over a Hann window.</summary>
internal sealed class FrequencyDivision : Division
{
    // Frequencies are counted in the bins of a frame's spectrum.
    private const int BinHz = 10;
    private const int MaxBin = 2000;

    // The Hann window rejects a frequency that is two whole bins away. A third bin allows for clocks that differ.
    private const int ClearanceBins = 3;

    private readonly List<int> _bins;
    private readonly (double[] Cosine, double[] Sine)[] _references;

    public FrequencyDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        _bins = ChooseBins(slots);
        _references = [.. _bins.Select(bin => (Reference(bin, double.CosPi), Reference(bin, double.SinPi)))];
    }

    public override bool NeedsFrameStart => false;

    public int CarrierHz(int slot) => BinHz * _bins[slot];

    public override string Describe(int slot) => $"{CarrierHz(slot)} Hz";

    public override double[] Drive(int slot) =>
        [
            .. Enumerable
                .Range(0, FrameSamples)
                .Select(sample => (1 + double.SinPi(2.0 * _bins[slot] * sample / FrameSamples)) / 2),
        ];

    public override double Level(ReadOnlySpan<double> frame, int slot) =>
        double.Hypot(
            TensorPrimitives.Dot(frame, _references[slot].Cosine),
            TensorPrimitives.Dot(frame, _references[slot].Sine)
        );

    /// <summary>Returns whether a bin is at least 20 Hz from every multiple of 50 Hz and of 60 Hz.</summary>
    private static bool AvoidsMains(int bin) => (bin % 5 is 2 or 3) && (bin % 6 is 2 or 3 or 4);

    /// <summary>
    /// Finds carriers, as widely spaced as they fit, for each slot and for the one that is never lit.
    /// </summary>
    private List<int> ChooseBins(int slots)
    {
        // The highest carrier stays under four fifths of the Nyquist frequency.
        var highestBin = Math.Min(MaxBin, FrameSamples * 2 / 5);
        var octaveBins = highestBin / 2;
        var widestSpacing = Math.Max(ClearanceBins, octaveBins / slots);
        for (var spacing = widestSpacing; spacing >= ClearanceBins; spacing--)
        {
            var bins = PickCarriers(highestBin, spacing, slots + 1);
            if (bins.Count > slots)
            {
                return bins;
            }
        }

        throw new InputException(
            $"At {FrameSamples * BinHz} Hz there is no room for {slots} carriers. Sample faster, or use code division."
        );
    }

    /// <summary>Returns a windowed wave, scaled so that the lock-in reads a light's intensity when fully on.</summary>
    private double[] Reference(int bin, Func<double, double> wave)
    {
        var reference = new double[FrameSamples];
        for (var sample = 0; sample < FrameSamples; sample++)
        {
            var window = 4 * (1 - double.CosPi(2.0 * sample / FrameSamples)) / FrameSamples;
            reference[sample] = window * wave(2.0 * bin * sample / FrameSamples);
        }

        return reference;
    }

    /// <summary>Picks carriers within one octave, so that no harmonic meets a carrier unless it is aliased.</summary>
    private List<int> PickCarriers(int highestBin, int spacing, int count)
    {
        // A frequency above half the sample rate folds back below it.
        int Aliased(int bin) => Math.Abs(((bin + (FrameSamples / 2)) % FrameSamples) - (FrameSamples / 2));
        bool HarmonicHits(int bin, int other) =>
            Math.Abs(Aliased(2 * bin) - other) < ClearanceBins || Math.Abs(Aliased(3 * bin) - other) < ClearanceBins;
        bool AreClear(int bin, int lower) =>
            bin - lower >= spacing && !HarmonicHits(bin, lower) && !HarmonicHits(lower, bin);

        var bins = new List<int>();
        for (var bin = (highestBin / 2) + ClearanceBins; bin <= highestBin && bins.Count < count; bin++)
        {
            if (AvoidsMains(bin) && !HarmonicHits(bin, bin) && bins.TrueForAll(lower => AreClear(bin, lower)))
            {
                bins.Add(bin);
            }
        }

        return bins;
    }
}
