using System.Numerics;

namespace NirsLab.Signal.Filters;

/// <summary>
/// Designs filters as second-order sections. A single polynomial would lose precision at fNIRS cut-offs, which are far
/// below the rate.
/// </summary>
internal static class Butterworth
{
    public static Biquad[] LowPass(int order, double cutOffHz, double rateHz)
    {
        var edge = Biquad.Warped(cutOffHz, rateHz);
        var pairs = Poles(order, edge).Select(pole => Biquad.Bilinear(0, 0, edge * edge, -2 * pole.Real, edge * edge));
        return order % 2 == 1 ? [Biquad.Bilinear(0, edge, edge), .. pairs] : [.. pairs];
    }

    public static Biquad[] HighPass(int order, double cutOffHz, double rateHz)
    {
        var edge = Biquad.Warped(cutOffHz, rateHz);
        var pairs = Poles(order, edge).Select(pole => Biquad.Bilinear(1, 0, 0, -2 * pole.Real, edge * edge));
        return order % 2 == 1 ? [Biquad.Bilinear(1, 0, edge), .. pairs] : [.. pairs];
    }

    public static Biquad[] BandPass(int order, double lowHz, double highHz, double rateHz)
    {
        var low = Biquad.Warped(lowHz, rateHz);
        var high = Biquad.Warped(highHz, rateHz);
        var width = high - low;
        var centreSquared = low * high;
        var sections = new List<Biquad>();
        if (order % 2 == 1)
        {
            // This section comes from the prototype's real pole.
            sections.Add(Biquad.Bilinear(0, width, 0, width, centreSquared));
        }

        // Each conjugate pair of prototype poles becomes two pairs, one near each edge of the band.
        foreach (var half in Poles(order, width / 2))
        {
            var offset = Complex.Sqrt((half * half) - centreSquared);
            foreach (var pole in new[] { half + offset, half - offset })
            {
                sections.Add(Biquad.Bilinear(0, width, 0, -2 * pole.Real, pole.Magnitude * pole.Magnitude));
            }
        }

        return [.. sections];
    }

    /// <summary>Returns one pole of each conjugate pair.</summary>
    private static IEnumerable<Complex> Poles(int order, double radius) =>
        Enumerable
            .Range(0, order / 2)
            .Select(index => Complex.FromPolarCoordinates(radius, Math.PI * (order + (2 * index) + 1) / (2 * order)));
}
