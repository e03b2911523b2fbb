using System.Globalization;

namespace NirsLab.Signal.Optics;

/// <summary>How many times longer light's way through the head is than the distance from source to detector.</summary>
internal static class Pathlength
{
    /// <summary>Returns the factor by the general equation of Scholkmann and Wolf (2013).</summary>
    public static double Scholkmann(double ageYears, double nm) =>
        223.3
        + (0.05624 * Math.Pow(ageYears, 0.8493))
        - (5.723e-7 * nm * nm * nm)
        + (0.001245 * nm * nm)
        - (0.9025 * nm);

    /// <summary>
    /// Returns the factor by a formula that was published for 760, 780 and 880 nm only. Straight lines join those
    /// wavelengths, and the nearest holds beyond them.
    /// </summary>
    public static double Ward(double ageYears, double nm)
    {
        const double RatioAt760 = 1.12;
        const double RatioAt880 = 0.84;
        var at780 = 5.13 + (0.07 * Math.Pow(ageYears, 0.81));
        if (nm < 780)
        {
            return at780 * double.Lerp(1, RatioAt760, Math.Min(1, (780 - nm) / (780 - 760)));
        }

        return at780 * double.Lerp(1, RatioAt880, Math.Min(1, (nm - 780) / (880 - 780)));
    }

    /// <summary>
    /// Reads a list such as <c>760:6.2/850:5.1</c>. Null if it is malformed or names a wavelength twice.
    /// </summary>
    public static Dictionary<double, double>? ByWavelength(string list)
    {
        var factors = new Dictionary<double, double>();
        foreach (var entry in list.Split('/'))
        {
            if (
                entry.Split(':') is not [var left, var right]
                || Positive(left) is not { } nm
                || Positive(right) is not { } factor
                || !factors.TryAdd(nm, factor)
            )
            {
                return null;
            }
        }

        return factors;
    }

    private static double? Positive(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && number is > 0 and < double.PositiveInfinity ? number : null;
    }
}
