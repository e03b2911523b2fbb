namespace NirsLab.Formats;

/// <summary>
/// Finds the unit of a file's positions. Labels are often wrong, and a wrong distance scales every concentration.
/// </summary>
internal static class LengthUnits
{
    // In any real probe, the longest pair and the shortest pair keep within these limits.
    private const double MinLongestPairMm = 6;
    private const double MaxShortestPairMm = 70;

    private static readonly string[] Candidates = ["mm", "cm", "m"];

    /// <summary>Returns the factor from a unit to millimetres, or null for an unknown unit.</summary>
    public static double? MillimetresPer(string? unit) =>
        unit?.Trim().ToLowerInvariant() switch
        {
            "um" or "µm" or "μm" => 0.001,
            "mm" or "millimeter" or "millimetre" or "millimeters" or "millimetres" => 1,
            "cm" or "centimeter" or "centimetre" or "centimeters" or "centimetres" => 10,
            "dm" => 100,
            "m" or "meter" or "metre" or "meters" or "metres" => 1000,
            _ => null,
        };

    /// <summary>
    /// Returns whether source-detector distances in a given unit could be those of a probe on a head.
    /// </summary>
    public static bool IsPlausible(IReadOnlyList<double> pairDistances, double millimetresPerUnit)
    {
        if (pairDistances.Count == 0)
        {
            return true;
        }

        var longestMm = pairDistances.Max() * millimetresPerUnit;
        var shortestMm = pairDistances.Min() * millimetresPerUnit;
        return longestMm >= MinLongestPairMm && shortestMm <= MaxShortestPairMm;
    }

    /// <summary>
    /// Returns the factor to millimetres. The labelled unit is used if it makes the pair distances plausible, and
    /// otherwise the first unit that does. Failing that, the labelled unit is used anyway, or null is returned if it is
    /// unknown.
    /// </summary>
    public static double? Choose(string? label, IReadOnlyList<double> pairDistances, List<string> notices)
    {
        var labelledScale = MillimetresPer(label);
        if (pairDistances.Count == 0 || (labelledScale is { } scale && IsPlausible(pairDistances, scale)))
        {
            return labelledScale;
        }

        var range = $"{pairDistances.Min():0.###} to {pairDistances.Max():0.###}";
        var plausibleUnit = Candidates.FirstOrDefault(unit => IsPlausible(pairDistances, MillimetresPer(unit)!.Value));
        var notice = (labelledScale, plausibleUnit) switch
        {
            (null, null) =>
                $"The positions have no known length unit, and pairs {range} apart fit none, so they were skipped.",
            (null, _) =>
                $"The positions have no known length unit. Pairs are {range} apart, so {plausibleUnit} was assumed.",
            (_, null) => $"Pairs are {range} {label} apart, which is unlikely on a head. "
                + "Check the positions before trusting concentrations.",
            _ => $"The length unit is labelled {label}, but pairs {range} {label} apart are unlikely on a head, "
                + $"so positions were read as {plausibleUnit}.",
        };
        notices.Add(notice);
        return MillimetresPer(plausibleUnit) ?? labelledScale;
    }
}
