using System.Globalization;

namespace NirsLab.Formats.Edf;

/// <summary>Maps a signal's stored integers to its values along a straight line.</summary>
internal sealed record EdfScale(double Low, double High, double DigitalLow, double DigitalHigh)
{
    /// <summary>NirsLab stores NaN as this, one step below the digital range that it declares.</summary>
    public const short Missing = short.MinValue;

    // A field of the header has room for an exponent of two digits only.
    private const double MaxMagnitude = 1e90;
    private const double MinMargin = 1e-99;
    private const double MinRelativeMargin = 1e-8;

    private static readonly string[] NumberFormats =
    [
        "0.######",
        "0.#####",
        "0.####",
        "0.###",
        "0.##",
        "0.#",
        "0",
        "0.###E+0",
        "0.##E+0",
        "0.#E+0",
        "0E+0",
    ];

    public static EdfScale Unscaled { get; } = new(0, 1, 0, 1);

    public double Step => (High - Low) / (DigitalHigh - DigitalLow);

    /// <summary>
    /// Returns the finest 16-bit scale that covers a range, with limits that fit the header's fields.
    /// </summary>
    public static EdfScale Covering(double min, double max)
    {
        if (Math.Max(-min, max) > MaxMagnitude)
        {
            throw new InputException("EDF cannot hold values beyond 1E+90. Choose another format.");
        }

        var hasValues = min <= max;
        var low = hasValues ? RoundOutward(min, direction: -1) : 0;
        var high = hasValues ? RoundOutward(max, direction: 1) : 0;

        // A constant signal needs some range. Its value is made the low end, so that it reads back exactly.
        if (high <= low)
        {
            var span = low == 0 ? 1 : Math.Abs(low) / 2;
            high = RoundOutward(low + span, direction: 1);
        }

        return new EdfScale(low, high, -short.MaxValue, short.MaxValue);
    }

    /// <summary>
    /// Returns the nearest number that fits a field of the header, with an exponent only where that is nearer.
    /// </summary>
    public static string Text(double value) => CandidateTexts(value).MinBy(text => Math.Abs(Parse(text) - value))!;

    public short ToDigital(double value)
    {
        if (!double.IsFinite(value))
        {
            return Missing;
        }

        var digital = Math.Round(((value - Low) / Step) + DigitalLow);
        return (short)Math.Clamp(digital, DigitalLow, DigitalHigh);
    }

    /// <summary>Rounds a value up (direction 1) or down (direction -1) to a number that the header can hold.</summary>
    private static double RoundOutward(double value, int direction)
    {
        var firstMargin = Math.Max(Math.Abs(value) * MinRelativeMargin, MinMargin);
        var margin = 0.0;
        while (true)
        {
            var rounded = Parse(Text(value + (direction * margin)));
            if ((rounded - value) * direction >= 0)
            {
                return rounded;
            }

            margin = Math.Max(margin * 2, firstMargin);
        }
    }

    // Adding zero turns -0 into 0.
    private static IEnumerable<string> CandidateTexts(double value) =>
        NumberFormats
            .Select(format => (value + 0.0).ToString(format, CultureInfo.InvariantCulture))
            .Where(text => text.Length <= EdfField.NumberWidth);

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
