using System.Text.RegularExpressions;

namespace NirsLab.Formats;

/// <summary>Finds the factor that brings a file's hemoglobin values to µM.</summary>
internal static partial class ConcentrationUnits
{
    /// <summary>Null for a unit that is no concentration, such as mM·mm.</summary>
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
        return match.Groups["cubicMetre"].Success ? perLitre / 1000 : perLitre;
    }

    /// <summary>The unit in which the typical value is that of tissue, where changes and totals lie between about 0.005 and 100 µM.</summary>
    public static string Guess(IEnumerable<double> values)
    {
        var sizes = values.Where(value => double.IsFinite(value) && value != 0).Select(Math.Abs).ToArray();
        Array.Sort(sizes);
        return (sizes.Length == 0 ? 1 : sizes[sizes.Length / 2]) switch
        {
            < 1e-4 => "M",
            < 5e-3 => "mM",
            _ => Units.Micromolar,
        };
    }

    [GeneratedRegex(
        @"^(?<prefix>[muµμn]|(?i:milli|micro|nano))?(M|(?i:molar|mol(es?)?(/(l|lit(er|re)|dm\^?3|(?<cubicMetre>m\^?3)))?))$"
    )]
    private static partial Regex Concentration();
}
