using System.Text.RegularExpressions;

namespace NirsLab.Formats.Snirf;

/// <summary>
/// Translates units to and from SNIRF, which spells micro as u and leaves out the unit of a quantity that has none.
/// </summary>
internal static partial class SnirfUnits
{
    public static string? FromFile(string? unit)
    {
        var text = unit?.Trim() ?? "";
        var isAbsent =
            text.ToLowerInvariant() is "" or "unknown" or "none" or "n/a" or "au" or "a.u" or Units.Arbitrary;
        return isAbsent ? null : MicroPrefix().Replace(text, "µ");
    }

    public static string? ToFile(string unit) =>
        unit is "" or Units.Arbitrary ? null : unit.Replace('µ', 'u').Replace('μ', 'u');

    [GeneratedRegex(@"\b[uμ](?=([A-Z][a-z]{0,2}|mol|[gms])\b)")]
    private static partial Regex MicroPrefix();
}
