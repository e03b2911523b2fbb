using System.Numerics;

namespace NirsLab.Signal.Filters;

/// <summary>Designs Chebyshev type II filters as second-order sections. An edge is where the stop band begins.</summary>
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
        return order % 2 == 1
            ? [Biquad.Bilinear(0, edge * RealPoleRadius, edge * RealPoleRadius), .. pairs]
            : [.. pairs];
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

        // A root becomes one above the centre and one below. Sorting keeps each pole with the zero that tempers it.
        IEnumerable<Complex> Split(Complex root)
        {
            var half = root * width / 2;
            var offset = Complex.Sqrt((half * half) - centreSquared);
            return new[] { half + offset, half - offset }.OrderBy(Complex.Abs);
        }

        var pairs = Prototype()
            .SelectMany(root =>
                Split(root.Pole)
                    .Zip(Split(root.Zero), (pole, zero) =>
                        Section(pole, zero, root.Pole.Magnitude / root.Zero.Magnitude)
                    )
            );
        return order % 2 == 1
            ? [Biquad.Bilinear(0, width * RealPoleRadius, 0, width * RealPoleRadius, centreSquared), .. pairs]
            : [.. pairs];
    }

    private static Biquad Section(Complex pole, Complex zero, double gain) =>
        Biquad.Bilinear(
            gain,
            0,
            gain * zero.Magnitude * zero.Magnitude,
            -2 * pole.Real,
            pole.Magnitude * pole.Magnitude
        );

    /// <summary>One of each conjugate pair of the low-pass whose stop band begins at 1 rad/s.</summary>
    private IEnumerable<(Complex Pole, Complex Zero)> Prototype() =>
        Enumerable
            .Range(0, order / 2)
            .Select(index => Math.SinCos(Math.PI * ((2 * index) + 1) / (2 * order)))
            .Select(angle =>
                (
                    1 / new Complex(-Math.Sinh(_spread) * angle.Sin, Math.Cosh(_spread) * angle.Cos),
                    new Complex(0, 1 / angle.Cos)
                )
            );
}
