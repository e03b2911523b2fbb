using System.Globalization;

namespace NirsLab.Formats.Edf;

/// <summary>The line from a signal's stored integers to its values.</summary>
internal sealed record EdfScale(double Low, double High, double DigitalLow, double DigitalHigh)
{
    /// <summary>NirsLab stores NaN as this, one step below the digital range that it declares.</summary>
    public const short Missing = short.MinValue;

    public static EdfScale Unscaled { get; } = new(0, 1, 0, 1);

    public double Step => (High - Low) / (DigitalHigh - DigitalLow);

    /// <summary>The tightest 16-bit scale that holds the range and whose ends fit the header's fields.</summary>
    public static EdfScale Covering(double least, double greatest)
    {
        if (Math.Max(-least, greatest) > 1e90)
        {
            throw new InputException("EDF cannot hold values beyond 1E+90. Choose another format.");
        }

        var (low, high) = least <= greatest ? (Outward(least, -1), Outward(greatest, 1)) : (0, 0);

        // A flat signal sits on the low end, and so comes back exactly.
        return new EdfScale(
            low,
            high > low ? high : Outward(low + (low == 0 ? 1 : Math.Abs(low) / 2), 1),
            -short.MaxValue,
            short.MaxValue
        );
    }

    /// <summary>The nearest number of at most 8 characters, with an exponent only where that is nearer.</summary>
    public static string Text(double value) => Spellings(value).MinBy(text => Math.Abs(Parse(text) - value))!;

    public short ToDigital(double value) =>
        double.IsFinite(value)
            ? (short)Math.Clamp(Math.Round(((value - Low) / Step) + DigitalLow), DigitalLow, DigitalHigh)
            : Missing;

    private static double Outward(double value, int direction)
    {
        for (var margin = 0.0; ; margin = Math.Max(margin * 2, Math.Max(Math.Abs(value) * 1e-8, 1e-99)))
        {
            if (Parse(Text(value + (direction * margin))) is var end && (end - value) * direction >= 0)
            {
                return end;
            }
        }
    }

    private static IEnumerable<string> Spellings(double value) =>
        (
            (string[])
                ["0.######", "0.#####", "0.####", "0.###", "0.##", "0.#", "0", "0.###E+0", "0.##E+0", "0.#E+0", "0E+0"]
        )
            .Select(format => (value + 0.0).ToString(format, CultureInfo.InvariantCulture))
            .Where(text => text.Length <= 8);

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
