using System.Text.RegularExpressions;

namespace NirsLab.Formats;

/// <summary>Finds the factor that brings a file's hemoglobin values to µM.</summary>
internal static partial class ConcentrationUnits
{
    private const double LitresPerCubicMetre = 1000;

    // Changes and totals in tissue lie between about 0.005 and 100 µM, which bounds the values in each unit.
    private const double MaxTypicalMolar = 1e-4;
    private const double MaxTypicalMillimolar = 5e-3;

    /// <summary>
    /// Returns the factor from a unit to µM, or null if the unit is not a concentration, such as mM·mm.
    /// </summary>
    public static double? MicromolarPer(string unit)
    {
        var match = Concentration().Match(unit.Replace(" ", "", StringComparison.Ordinal));
        if (!match.Success)
        {
            return null;
        }

        var perLitre = match.Groups["prefix"].Value.ToLowerInvariant() switch
        {
            "" => 1e6,
            "m" or "milli" => 1e3,
            "n" or "nano" => 1e-3,
            _ => 1,
        };
        return match.Groups["cubicMetre"].Success ? perLitre / LitresPerCubicMetre : perLitre;
    }

    /// <summary>Guesses the unit as the one in which the values' median magnitude is plausible for tissue.</summary>
    public static string Guess(IEnumerable<double> values)
    {
        var sizes = values.Where(value => double.IsFinite(value) && value != 0).Select(Math.Abs).ToArray();
        Array.Sort(sizes);
        var median = sizes.Length == 0 ? 1 : sizes[sizes.Length / 2];
        return median switch
        {
            < MaxTypicalMolar => "M",
            < MaxTypicalMillimolar => "mM",
            _ => Units.Micromolar,
        };
    }

    [GeneratedRegex(
        "^(?<prefix>[muµμn]|(?i:milli|micro|nano))?"
            + @"(M|(?i:molar|mol(es?)?(/(l|lit(er|re)|dm\^?3|(?<cubicMetre>m\^?3)))?))$"
    )]
    private static partial Regex Concentration();
}
