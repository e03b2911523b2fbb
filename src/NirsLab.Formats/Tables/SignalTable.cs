using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>A CSV or TSV file with a row per sample: where its header and data are, and what its columns seem to be.</summary>
internal sealed class SignalTable
{
    private const int RowsToJudgeBy = 200;
    private readonly TextTable _table;
    private readonly int _firstDataRow;

    private SignalTable(TextTable table)
    {
        _table = table;
        var start = table.Rows().Take(RowsToJudgeBy).ToList();

        // Channels may be named by numbers, so a time heading marks the header even when the rest of it looks like data.
        var firstData = start.FindIndex(row =>
            !row.Cells.Any(ColumnGuess.IsTime) && IsMostlyNumbers(row) && 2 * row.Width > start[^1].Width
        );
        if (firstData < 0)
        {
            throw new InputException(
                "It has no rows of numbers. A signal table has a header, and then a row for each sample."
            );
        }

        var width = start[firstData].Cells.Length;
        var above = start[..firstData]
            .Where(row => 2 * row.Cells.Count(cell => cell.Length > 0) > start[firstData].Width)
            .ToList();
        var header = above.FindLast(row => row.Cells.Any(ColumnGuess.IsTime) && row.Cells.Any(cell => cell.Length > 3))
            ?? above.LastOrDefault();
        var units = above.LastOrDefault() is { } last && last != header ? last : null;
        _firstDataRow = start[firstData].Number;
        Headings =
        [
            .. Enumerable
                .Range(0, header is null ? width : Math.Max(header.Width, Math.Min(width, header.Cells.Length)))
                .Select(column =>
                    header is null ? $"Column {column + 1}"
                    : units?[column] is { } unit && !TableNumbers.IsMissing(unit)
                        ? $"{header[column]} ({unit.Trim('(', ')', '[', ']')})"
                    : header[column]
                ),
        ];
        FirstRows = start[firstData..];
    }

    internal IReadOnlyList<string> Headings { get; }

    internal char Separator => _table.Separator;

    internal bool IsLegacyEncoded => _table.IsLegacyEncoded;

    private List<TextRow> FirstRows { get; }

    /// <summary>Null when the file is not a signal table.</summary>
    public static TablePreview? Preview(string path)
    {
        try
        {
            return new TableFormat().Recognizes(path) ? Open(path).Preview() : null;
        }
        catch (InputException)
        {
            // Reading it gives the reason.
            return null;
        }
    }

    internal static SignalTable Open(string path) => new(new TextTable(() => File.OpenRead(path)));

    internal IEnumerable<TextRow> DataRows() => _table.Rows().SkipWhile(row => row.Number < _firstDataRow);

    internal TablePreview Preview()
    {
        var guesses = Headings.Select(ColumnGuess.Of).ToList();

        // Light cannot be negative, and our own tables of optical density have no unit in their headings.
        var light = FirstRows
            .SelectMany(row =>
                guesses
                    .Index()
                    .Where(guess => guess.Item is { Role: ColumnRole.Intensity, Unit: "" })
                    .Select(guess => row[guess.Index])
            )
            .ToList();
        var isDensity = light.Count(cell => cell.StartsWith('-') || cell.StartsWith('−')) > 0.1 * light.Count;
        var time = guesses.FindIndex(guess => guess?.Role is ColumnRole.TimeSeconds or ColumnRole.TimeMilliseconds);
        var columns = guesses.Select(
            (guess, column) =>
                guess switch
                {
                    { Role: ColumnRole.Intensity, Unit: "" } when isDensity => guess with
                    {
                        Role = ColumnRole.OpticalDensity,
                    },
                    { Role: ColumnRole.TimeSeconds or ColumnRole.TimeMilliseconds } when column != time => guess with
                    {
                        Role = ColumnRole.Skip,
                    },
                    null => new ColumnMapping(
                        FirstRows.Exists(row => TableNumbers.LooksNumeric(row[column]))
                            ? ColumnRole.Aux
                            : ColumnRole.Skip,
                        Headings[column]
                    ),
                    _ => guess,
                }
        );
        return new TablePreview(
            Headings,
            [.. FirstRows.Take(3).Select(row => Headings.Select((_, column) => row[column]).ToList())],
            new TableMapping([.. columns]),
            time >= 0 && !guesses.Contains(null)
        );
    }

    private static bool IsMostlyNumbers(TextRow row) =>
        row.Cells.Any(TableNumbers.LooksNumeric)
        && 2 * row.Cells.Take(row.Width).Count(cell => TableNumbers.LooksNumeric(cell) || TableNumbers.IsMissing(cell))
            >= row.Width
        && (row.Width != 2 || row[0].Any(char.IsAsciiDigit));
}
