using System.Globalization;
using System.Text;

namespace NirsLab.Formats.Text;

/// <summary>
/// Writes a UTF-8 table in which numbers keep their full precision, and text can never act as a spreadsheet formula.
/// </summary>
public sealed class TableWriter(Stream stream, char separator = ',', string missing = "") : IDisposable
{
    private const int BufferChars = 1 << 16;
    private const int MaxNumberLength = 32;

    private readonly StreamWriter _writer = new(stream, new UTF8Encoding(false), BufferChars, leaveOpen: true);
    private bool _rowHasCells;

    /// <summary>
    /// Writes a row. Strings are text, null is missing, and numbers, dates and truth values are written invariantly.
    /// </summary>
    public void Row(params IEnumerable<object?> cells)
    {
        foreach (var cell in cells)
        {
            Cell(
                cell switch
                {
                    null => missing,
                    string text => Quoted(EscapeFormula(text)),
                    bool truth => truth ? "1" : "0",
                    DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
                    _ => Quoted(Convert.ToString(cell, CultureInfo.InvariantCulture)!),
                }
            );
        }

        EndRow();
    }

    public void Dispose() => _writer.Dispose();

    /// <summary>Undoes <see cref="EscapeFormula"/>, so that our own tables read back the same.</summary>
    internal static string UnescapeFormula(string text) =>
        text.StartsWith('\'') && WouldRunAsFormula(text[1..]) ? text[1..] : text;

    internal void Number(double value)
    {
        Span<char> digits = stackalloc char[MaxNumberLength];
        value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        Cell(digits[..length]);
    }

    internal void EndRow()
    {
        _writer.Write('\n');
        _rowHasCells = false;
    }

    /// <summary>Puts an apostrophe before text that a spreadsheet would otherwise run as a formula.</summary>
    private static string EscapeFormula(string text) => WouldRunAsFormula(text) ? $"'{text}" : text;

    /// <summary>
    /// Returns whether text starts as a spreadsheet formula does. Leading apostrophes are ignored, so that text which
    /// already has one is escaped again and reads back unchanged.
    /// </summary>
    private static bool WouldRunAsFormula(string text)
    {
        var withoutApostrophes = text.TrimStart('\'');
        var startsWithOperator =
            withoutApostrophes.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        return startsWithOperator || withoutApostrophes.StartsWith('\t') || withoutApostrophes.StartsWith('\r');
    }

    // Text with any usual separator is quoted, since spreadsheets in different locales split at different ones.
    private static string Quoted(string text) =>
        text.Any(letter => letter is ',' or ';' or '\t' or '"' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;

    private void Cell(ReadOnlySpan<char> text)
    {
        if (_rowHasCells)
        {
            _writer.Write(separator);
        }

        _writer.Write(text);
        _rowHasCells = true;
    }
}
