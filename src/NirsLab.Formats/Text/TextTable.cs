using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace NirsLab.Formats.Text;

/// <summary>
/// Reads a table as people and spreadsheets save one, whatever its encoding, separator and line ends. Cells are
/// trimmed, and empty rows dropped.
/// </summary>
internal sealed class TextTable
{
    private const int RowsToJudgeBy = 200;
    private const int MaxCellLength = 100_000;
    private const int BinaryCheckChars = 4096;
    private const int ReaderBufferBytes = 1 << 16;
    private const char ByteOrderMark = '\uFEFF';
    private const char ZeroWidthSpace = '\u200B';
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    private readonly Func<Stream> _open;
    private readonly Encoding _encoding;

    public TextTable(Func<Stream> open)
    {
        _open = open;
        using (var stream = open())
        {
            _encoding = TextDecoding.Detect(stream);
        }

        using (var reader = Reader())
        {
            var start = new char[BinaryCheckChars];
            if (start.AsSpan(0, reader.ReadBlock(start)).Contains('\0'))
            {
                throw new InputException("It is not a text table. From a spreadsheet, save it as CSV.");
            }
        }

        Separator = Separators.MaxBy(CountConsistentRows);
    }

    public char Separator { get; }

    public bool IsLegacyEncoded => _encoding.Equals(TextDecoding.Windows);

    /// <summary>Returns a heading in lower case, without spaces, punctuation or a unit in brackets.</summary>
    public static string Plain(string heading) =>
        string.Concat(heading.TakeWhile(letter => letter is not ('(' or '[' or '（')).Where(char.IsLetterOrDigit))
            .ToLowerInvariant();

    public IEnumerable<TextRow> Rows() => Rows(Separator);

    private StreamReader Reader() => new(_open(), _encoding, detectEncodingFromByteOrderMarks: true, ReaderBufferBytes);

    /// <summary>
    /// Counts the rows that a separator splits into the most common number of cells. Decimal commas also split the data
    /// rows evenly, but not the header, and the comma loses a tie to a tab or a semicolon.
    /// </summary>
    private int CountConsistentRows(char separator)
    {
        var widths = new List<int>();
        try
        {
            foreach (var row in Rows(separator).Take(RowsToJudgeBy))
            {
                widths.Add(row.Cells.Length);
            }
        }
        catch (InputException)
        {
            // The rows before the damage still count. The damage is reported when the table is read.
        }

        return widths
            .Where(width => width > 1)
            .CountBy(width => width)
            .Select(count => count.Value)
            .DefaultIfEmpty()
            .Max();
    }

    private IEnumerable<TextRow> Rows(char separator)
    {
        using var parser = new CsvParser(
            Reader(),
            new CsvConfiguration(CultureInfo.InvariantCulture)
            {
                Delimiter = $"{separator}",
                TrimOptions = TrimOptions.Trim,
                BadDataFound = null,
                MaxFieldSize = MaxCellLength,
            }
        );
        while (Next(parser) is { } row)
        {
            var isSeparatorHint = row.Number <= 1 && row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
            if (row.Width > 0 && !isSeparatorHint)
            {
                yield return row;
            }
        }
    }

    private static TextRow? Next(CsvParser parser)
    {
        var startsAt = parser.RawRow + 1;
        string raw;
        string[] cells;
        try
        {
            if (!parser.Read())
            {
                return null;
            }

            raw = parser.RawRecord;
            cells = parser.Record!;
        }
        catch (CsvHelperException error)
        {
            throw new InputException(
                $"Row {startsAt}: a cell is over {MaxCellLength} characters long. "
                    + "Look for a quotation mark that is not closed.",
                error
            );
        }
        catch (Exception error) when (FileFailures.IsParserFailure(error))
        {
            throw FileFailures.Undecodable(error);
        }

        var hasOpenQuote = raw.Count(letter => letter == '"') % 2 == 1;
        if (hasOpenQuote && raw.AsSpan().Trim().ContainsAny('\r', '\n'))
        {
            throw new InputException($"Row {startsAt}: a quotation mark is not closed.");
        }

        static string Clean(string cell) =>
            TableWriter.UnescapeFormula(cell.Trim().Trim(ByteOrderMark, ZeroWidthSpace));
        return new TextRow(parser.RawRow, Array.ConvertAll(cells, Clean))
        {
            HasLineEnd = raw.EndsWith('\n') || raw.EndsWith('\r'),
        };
    }
}
