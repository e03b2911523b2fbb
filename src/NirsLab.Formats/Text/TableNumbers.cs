using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Text;

/// <summary>
/// Reads a table's numbers, with the decimal mark that its values reveal. It never guesses whether 1,234 is about 1 or
/// about 1000.
/// </summary>
internal sealed partial class TableNumbers
{
    private const int MaxQuotedLength = 40;

    private static readonly HashSet<string> MissingWords = new(
        ["", "nan", "na", "n/a", "#n/a", "null", "none", "-", "–"],
        StringComparer.OrdinalIgnoreCase
    );
    private readonly char? _decimalMark;
    private readonly char _separator;

    /// <param name="cells">The cells that should be numbers. They are read until one shows the mark.</param>
    public TableNumbers(IEnumerable<string> cells, char separator)
    {
        _decimalMark = cells
            .Select(Normalize)
            .Where(cell => Numeric().IsMatch(cell))
            .Select(DecimalMarkOf)
            .FirstOrDefault(mark => mark is not null);
        _separator = separator;
    }

    public static bool IsMissing(string cell) => MissingWords.Contains(cell);

    public static bool LooksNumeric(string cell) => Numeric().IsMatch(Normalize(cell));

    /// <summary>Reads a cell's number, which is NaN for an empty cell or a word for "missing".</summary>
    public double Read(TextRow row, int column, string heading)
    {
        var cell = row[column];
        if (
            _decimalMark == '.'
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain)
        )
        {
            return plain;
        }

        var text = Normalize(cell);
        if (!Numeric().IsMatch(text))
        {
            if (IsMissing(cell))
            {
                return double.NaN;
            }

            return text.ToLowerInvariant() switch
            {
                "inf" or "+inf" or "infinity" or "∞" => double.PositiveInfinity,
                "-inf" or "-infinity" or "-∞" => double.NegativeInfinity,
                _ => throw row.Problem(heading, $"\"{Shortened(cell)}\" is not a number."),
            };
        }

        var cellMark = DecimalMarkOf(text);
        if (cellMark is not null && _decimalMark is not null && cellMark != _decimalMark)
        {
            throw row.Problem(
                heading,
                $"\"{cell}\" has another decimal mark than the '{_decimalMark}' of the rows before. Use one throughout."
            );
        }

        // With nothing else to go by, semicolons come with decimal commas, and other separators with decimal points.
        var mark = cellMark ?? _decimalMark ?? (_separator == ';' ? ',' : '.');
        var thousandsMark = mark == '.' ? ',' : '.';
        if ((cellMark ?? _decimalMark) is null && text.Contains(thousandsMark))
        {
            throw row.Problem(
                heading,
                $"in \"{cell}\", the '{thousandsMark}' may mark decimals or thousands, and no other value shows which. "
                    + "Save the table with decimal points and no thousands marks."
            );
        }

        return double.Parse(
            text.Replace($"{thousandsMark}", "", StringComparison.Ordinal).Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture
        );
    }

    private static string Shortened(string cell) =>
        cell.Length > MaxQuotedLength ? $"{cell[..MaxQuotedLength]}…" : cell;

    private static string Normalize(string cell) => GroupingSpace().Replace(cell.Replace('−', '-'), "");

    /// <summary>
    /// Returns the decimal mark that a number reveals, or null if it has no mark or an ambiguous one.
    /// </summary>
    private static char? DecimalMarkOf(string number)
    {
        var last = number.LastIndexOfAny(['.', ',']);
        if (last < 0 || AmbiguousMark().IsMatch(number))
        {
            return null;
        }

        if (number.IndexOf(number[last]) == last)
        {
            return number[last];
        }

        // A mark that occurs twice separates thousands, so the other one is the decimal mark.
        return number[last] == '.' ? ',' : '.';
    }

    [GeneratedRegex(
        @"^[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+"
            + @"|[0-9]{1,3}(,[0-9]{3})+(\.[0-9]*)?"
            + @"|[0-9]{1,3}(\.[0-9]{3})+(,[0-9]*)?)"
            + "([eE][+-]?[0-9]+)?$"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex AmbiguousMark();

    /// <summary>Matches a space or an apostrophe that separates thousands, as in 1 234 567.</summary>
    [GeneratedRegex(@"(?<=^[+-]?[0-9]{1,3}(?:[ \u00A0\u202F'’][0-9]{3})*)[ \u00A0\u202F'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupingSpace();
}
