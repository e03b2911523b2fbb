namespace NirsLab.Formats;

/// <summary>
/// Finds the unit of a file's positions. Labels are often wrong, and a wrong distance scales every concentration.
/// </summary>
internal static class LengthUnits
{
    // Every real probe has a pair at least this long, and a pair at most that long.
    private const double MinLongestPairMm = 6;
    private const double MaxShortestPairMm = 70;

    private static readonly string[] Candidates = ["mm", "cm", "m"];

    /// <summary>Returns the millimetres in one of a unit, or null for an unknown unit.</summary>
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
    /// Returns the millimetres per unit: the label's if the pairs then fit a head, and otherwise those of the unit in
    /// which they do. It returns null if there is neither.
    /// </summary>
    public static double? Choose(string? label, IReadOnlyList<double> pairDistances, List<string> notices)
    {
        var labelled = MillimetresPer(label);
        if (pairDistances.Count == 0 || (labelled is { } scale && IsPlausible(pairDistances, scale)))
        {
            return labelled;
        }

        var range = $"{pairDistances.Min():0.###} to {pairDistances.Max():0.###}";
        var fitting = Candidates.FirstOrDefault(unit => IsPlausible(pairDistances, MillimetresPer(unit)!.Value));
        var notice = (labelled, fitting) switch
        {
            (null, null) =>
                $"The positions have no known length unit, and pairs {range} apart fit none, so they were skipped.",
            (null, _) => $"The positions have no known length unit. Pairs are {range} apart, so {fitting} was assumed.",
            (_, null) => $"Pairs are {range} {label} apart, which is unlikely on a head. "
                + "Check the positions before trusting concentrations.",
            _ => $"The length unit is labelled {label}, but pairs {range} {label} apart are unlikely on a head, "
                + $"so positions were read as {fitting}.",
        };
        notices.Add(notice);
        return MillimetresPer(fitting) ?? labelled;
    }
}
