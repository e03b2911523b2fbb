using System.Numerics;

namespace NirsLab.Signal.Filters;

/// <summary>The filter (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public double GainAtZeroHz => (B0 + B1 + B2) / (1 + A1 + A2);

    public int Order => B2 == 0 && A2 == 0 ? 1 : 2;

    /// <summary>The radius of the slower pole, which is the share of its ringing that is left a sample later.</summary>
    public double PoleRadius
    {
        get
        {
            var discriminant = (A1 * A1) - (4 * A2);
            return discriminant >= 0 ? (Math.Abs(A1) + Math.Sqrt(discriminant)) / 2 : Math.Sqrt(A2);
        }
    }

    /// <summary>
    /// Returns the analog frequency that the bilinear transform takes to this one, so that edges land where they were
    /// asked for.
    /// </summary>
    public static double Warped(double hertz, double rateHz) => Math.Tan(Math.PI * hertz / rateHz);

    /// <summary>
    /// Returns the digital form of (n2·s² + n1·s + n0) / (s² + d1·s + d0), with s = (z − 1) / (z + 1).
    /// </summary>
    public static Biquad Bilinear(double n2, double n1, double n0, double d1, double d0)
    {
        var a0 = 1 + d1 + d0;
        return new Biquad(
            (n2 + n1 + n0) / a0,
            2 * (n0 - n2) / a0,
            (n2 - n1 + n0) / a0,
            2 * (d0 - 1) / a0,
            (1 - d1 + d0) / a0
        );
    }

    /// <summary>Returns the digital form of (n1·s + n0) / (s + d0).</summary>
    public static Biquad Bilinear(double n1, double n0, double d0) =>
        new((n0 + n1) / (1 + d0), (n0 - n1) / (1 + d0), 0, (d0 - 1) / (1 + d0), 0);

    public double GroupDelaySamples(double cyclesPerSample)
    {
        var lag = Complex.FromPolarCoordinates(1, -Math.Tau * cyclesPerSample);

        // This returns the group delay of the polynomial c0 + c1/z + c2/z².
        double Delay(double c0, double c1, double c2)
        {
            var value = c0 + (lag * (c1 + (c2 * lag)));
            var weightedByPower = lag * (c1 + (2 * c2 * lag));
            return (weightedByPower / value).Real;
        }

        return Delay(B0, B1, B2) - Delay(1, A1, A2);
    }
}
