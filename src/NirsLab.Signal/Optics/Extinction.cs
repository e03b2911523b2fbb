using System.Globalization;

namespace NirsLab.Signal.Optics;

/// <summary>
/// How strongly hemoglobin absorbs light. The table was compiled by Scott Prahl from W. B. Gratzer and N. Kollias.
/// </summary>
public static class Extinction
{
    private static readonly (double WavelengthNm, double Hbo, double Hbr)[] Table = ReadTable();

    /// <summary>Returns the decadic coefficients per centimetre per molar, interpolated linearly.</summary>
    public static (double Hbo, double Hbr) At(double wavelengthNm)
    {
        var firstNm = Table[0].WavelengthNm;
        var lastNm = Table[^1].WavelengthNm;
        if (!(wavelengthNm >= firstNm && wavelengthNm <= lastNm))
        {
            throw new InputException(
                $"Hemoglobin's absorption is tabulated from {firstNm} to {lastNm} nm, not at {wavelengthNm} nm."
            );
        }

        var index = Array.FindIndex(Table, 1, row => row.WavelengthNm >= wavelengthNm);
        var below = Table[index - 1];
        var above = Table[index];
        var fraction = (wavelengthNm - below.WavelengthNm) / (above.WavelengthNm - below.WavelengthNm);
        return (double.Lerp(below.Hbo, above.Hbo, fraction), double.Lerp(below.Hbr, above.Hbr, fraction));
    }

    private static (double, double, double)[] ReadTable()
    {
        using var reader = new StreamReader(
            typeof(Extinction).Assembly.GetManifestResourceStream("hemoglobin-extinction.csv")!
        );
        var lines = reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Skip(1).Select(ReadRow)];
    }

    private static (double WavelengthNm, double Hbo, double Hbr) ReadRow(string line)
    {
        var cells = Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
        return (cells[0], cells[1], cells[2]);
    }
}
