using System.Numerics;

namespace NirsLab.Signal;

/// <summary>Designs filters as second-order sections: one polynomial loses its precision at cut-offs as far below the rate as ours.</summary>
internal static class Butterworth
{
    public static Biquad[] BandPass(int order, double lowHz, double highHz, double rateHz)
    {
        // Warped ahead, so that the bilinear transform puts the edges where they were asked for.
        var (low, high) = (Math.Tan(Math.PI * lowHz / rateHz), Math.Tan(Math.PI * highHz / rateHz));
        var (width, centreSquared) = (high - low, low * high);
        var sections = new List<Biquad>();
        if (order % 2 == 1)
        {
            // From the prototype's real pole.
            sections.Add(Bilinear(width, width, centreSquared));
        }

        // Each conjugate pair of prototype poles becomes two pairs, one near each edge of the band.
        for (var index = 0; index < order / 2; index++)
        {
            var half = Complex.FromPolarCoordinates(width / 2, Math.PI * (order + (2 * index) + 1) / (2 * order));
            var offset = Complex.Sqrt((half * half) - centreSquared);
            foreach (var pole in new[] { half + offset, half - offset })
            {
                sections.Add(Bilinear(width, -2 * pole.Real, pole.Magnitude * pole.Magnitude));
            }
        }

        return [.. sections];
    }

    /// <summary>The digital form of gain·s / (s² + linear·s + constant), with s = (z − 1) / (z + 1).</summary>
    private static Biquad Bilinear(double gain, double linear, double constant)
    {
        var a0 = 1 + linear + constant;
        return new Biquad(gain / a0, 0, -gain / a0, 2 * (constant - 1) / a0, (1 - linear + constant) / a0);
    }
}
