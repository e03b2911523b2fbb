using System.Globalization;
using System.Text;

namespace NirsLab.Formats.Text;

/// <summary>
/// Writes a UTF-8 table in which numbers keep every bit, and text can never act as a spreadsheet formula.
/// </summary>
public sealed class TableWriter(Stream stream, char separator = ',', string missing = "") : IDisposable
{
    private const int BufferChars = 1 << 16;
    private const int MaxNumberLength = 32;

    private readonly StreamWriter _writer = new(stream, new UTF8Encoding(false), BufferChars, leaveOpen: true);
    private bool _inRow;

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
        text.StartsWith('\'') && LooksLikeFormula(text[1..]) ? text[1..] : text;

    internal void Number(double value)
    {
        Span<char> digits = stackalloc char[MaxNumberLength];
        value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        Cell(digits[..length]);
    }

    internal void EndRow()
    {
        _writer.Write('\n');
        _inRow = false;
    }

    private static string EscapeFormula(string text) => LooksLikeFormula(text) ? $"'{text}" : text;

    private static bool LooksLikeFormula(string text)
    {
        var bare = text.TrimStart('\'');
        var startsWithOperator = bare.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        return startsWithOperator || bare.StartsWith('\t') || bare.StartsWith('\r');
    }

    // Every usual separator is quoted, since a spreadsheet in another locale splits at another one.
    private static string Quoted(string text) =>
        text.Any(letter => letter is ',' or ';' or '\t' or '"' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;

    private void Cell(ReadOnlySpan<char> text)
    {
        if (_inRow)
        {
            _writer.Write(separator);
        }

        _writer.Write(text);
        _inRow = true;
    }
}
