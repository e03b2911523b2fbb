using System.Numerics;

namespace NirsLab.Signal.Filters;

/// <summary>
/// Designs Chebyshev type II filters as second-order sections. An edge is where the stop band begins.
/// </summary>
internal sealed class InverseChebyshev(int order, double attenuationDb, double rateHz)
{
    private readonly double _spread = Math.Asinh(Math.Sqrt(Math.Pow(10, attenuationDb / 10) - 1)) / order;

    private double RealPoleRadius => 1 / Math.Sinh(_spread);

    public Biquad[] LowPass(double edgeHz)
    {
        var edge = Biquad.Warped(edgeHz, rateHz);
        var pairs = Prototype()
            .Select(root =>
                Section(edge * root.Pole, edge * root.Zero, Math.Pow(root.Pole.Magnitude / root.Zero.Magnitude, 2))
            );
        var realSection = Biquad.Bilinear(0, edge * RealPoleRadius, edge * RealPoleRadius);
        return order % 2 == 1 ? [realSection, .. pairs] : [.. pairs];
    }

    public Biquad[] HighPass(double edgeHz)
    {
        var edge = Biquad.Warped(edgeHz, rateHz);
        var pairs = Prototype().Select(root => Section(edge / root.Pole, edge / root.Zero, 1));
        return order % 2 == 1 ? [Biquad.Bilinear(1, 0, edge / RealPoleRadius), .. pairs] : [.. pairs];
    }

    public Biquad[] BandPass(double lowHz, double highHz)
    {
        var low = Biquad.Warped(lowHz, rateHz);
        var high = Biquad.Warped(highHz, rateHz);
        var width = high - low;
        var centreSquared = low * high;

        // A root becomes one above the centre and one below. Sorting keeps each pole with the zero on its side of the
        // centre.
        IEnumerable<Complex> Split(Complex root)
        {
            var half = root * width / 2;
            var offset = Complex.Sqrt((half * half) - centreSquared);
            return new[] { half + offset, half - offset }.OrderBy(Complex.Abs);
        }

        var sections = new List<Biquad>();
        if (order % 2 == 1)
        {
            sections.Add(Biquad.Bilinear(0, width * RealPoleRadius, 0, width * RealPoleRadius, centreSquared));
        }

        foreach (var root in Prototype())
        {
            var gain = root.Pole.Magnitude / root.Zero.Magnitude;
            foreach (var (pole, zero) in Split(root.Pole).Zip(Split(root.Zero)))
            {
                sections.Add(Section(pole, zero, gain));
            }
        }

        return [.. sections];
    }

    private static Biquad Section(Complex pole, Complex zero, double gain) =>
        Biquad.Bilinear(
            gain,
            0,
            gain * zero.Magnitude * zero.Magnitude,
            -2 * pole.Real,
            pole.Magnitude * pole.Magnitude
        );

    /// <summary>Returns one root of each conjugate pair of the low-pass whose stop band begins at 1 rad/s.</summary>
    private IEnumerable<(Complex Pole, Complex Zero)> Prototype()
    {
        for (var index = 0; index < order / 2; index++)
        {
            var (sine, cosine) = Math.SinCos(Math.PI * ((2 * index) + 1) / (2 * order));
            var pole = 1 / new Complex(-Math.Sinh(_spread) * sine, Math.Cosh(_spread) * cosine);
            var zero = new Complex(0, 1 / cosine);
            yield return (pole, zero);
        }
    }
}
