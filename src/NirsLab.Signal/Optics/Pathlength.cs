using System.Globalization;

namespace NirsLab.Signal.Optics;

internal enum PathlengthModel
{
    Fixed,
    Scholkmann,
    Ward,
}

/// <summary>How many times longer light's way through the head is than the distance from source to detector.</summary>
internal static class Pathlength
{
    /// <summary>The general equation of Scholkmann and Wolf (2013).</summary>
    public static double Scholkmann(double ageYears, double nm) =>
        223.3
        + (0.05624 * Math.Pow(ageYears, 0.8493))
        - (5.723e-7 * nm * nm * nm)
        + (0.001245 * nm * nm)
        - (0.9025 * nm);

    /// <summary>Published for 760, 780 and 880 nm only. Straight lines join those, and the nearest holds beyond them.</summary>
    public static double Ward(double ageYears, double nm) =>
        (5.13 + (0.07 * Math.Pow(ageYears, 0.81)))
        * (
            nm < 780
                ? double.Lerp(1, 1.12, Math.Min(1, (780 - nm) / 20))
                : double.Lerp(1, 0.84, Math.Min(1, (nm - 780) / 100))
        );

    /// <summary>Reads a list such as <c>760:6.2/850:5.1</c>. Null if it is malformed or names a wavelength twice.</summary>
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

    private static double? Positive(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && number is > 0 and < double.PositiveInfinity
            ? number
            : null;
}
