using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>A sine carrier for each slot, read by a quadrature lock-in over a Hann window.</summary>
internal sealed class FrequencyDivision : Division
{
    // In bins of 10 Hz. The window shuts out whatever lies two whole bins away, and a third allows for clocks that differ.
    private const int HighestBin = 2000,
        Clearance = 3;

    private readonly List<int> _bins;
    private readonly (double[] Cosine, double[] Sine)[] _references;

    public FrequencyDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        var highest = Math.Min(HighestBin, frameSamples * 2 / 5);
        _bins = Enumerable
            .Range(Clearance, highest / 2)
            .Reverse()
            .SkipWhile(spacing => spacing * slots > highest / 2 && spacing > Clearance)
            .Select(spacing => Carriers(highest, spacing, slots + 1))
            .FirstOrDefault(bins => bins.Count > slots)
            ?? throw new InputException(
                $"At {frameSamples * 10} Hz there is no room for {slots} carriers. Sample faster, or use code division."
            );
        double[] Reference(int bin, Func<double, double> wave) =>
            [
                .. Enumerable
                    .Range(0, frameSamples)
                    .Select(sample =>
                        4
                        * (1 - double.CosPi(2.0 * sample / frameSamples))
                        / frameSamples
                        * wave(2.0 * bin * sample / frameSamples)
                    ),
            ];
        _references = [.. _bins.Select(bin => (Reference(bin, double.CosPi), Reference(bin, double.SinPi)))];
    }

    public override bool NeedsFrameStart => false;

    public int CarrierHz(int slot) => 10 * _bins[slot];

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

    /// <summary>Within one octave, so that no harmonic meets a carrier unless it is aliased; and 20 Hz from every multiple of 50 and 60 Hz.</summary>
    private List<int> Carriers(int highest, int spacing, int count)
    {
        int Aliased(int bin) => Math.Abs(((bin + (FrameSamples / 2)) % FrameSamples) - (FrameSamples / 2));
        bool Hits(int bin, int other) =>
            Math.Abs(Aliased(2 * bin) - other) < Clearance || Math.Abs(Aliased(3 * bin) - other) < Clearance;
        var bins = new List<int>();
        for (var bin = (highest / 2) + Clearance; bin <= highest && bins.Count < count; bin++)
        {
            if (
                bin % 5 is 2 or 3
                && bin % 6 is 2 or 3 or 4
                && !Hits(bin, bin)
                && bins.TrueForAll(other => bin - other >= spacing && !Hits(bin, other) && !Hits(other, bin))
            )
            {
                bins.Add(bin);
            }
        }

        return bins;
    }
}
