using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>
/// Finds the header and the data of a CSV or TSV file with a row for each sample, and guesses what its columns hold.
/// </summary>
public sealed class SignalTable
{
    private const int RowsToJudgeBy = 200;
    private const int PreviewRows = 3;

    // A row of units may have "ms" or "sec" where the header has "time", but has no cell longer than this.
    private const int MaxUnitLength = 3;

    // Columns of light with a greater share of negative values are taken for optical density.
    private const double MaxNegativeShare = 0.1;
    private readonly TextTable _table;
    private readonly int _firstDataRow;

    private SignalTable(TextTable table)
    {
        _table = table;
        var topRows = table.Rows().Take(RowsToJudgeBy).ToList();

        // Channels may be named by numbers, so a time heading marks the header even when the rest of it looks like
        // data.
        bool IsData(TextRow row) =>
            !row.Cells.Any(ColumnGuess.IsTime) && IsMostlyNumbers(row) && IsOverHalf(row.Width, topRows[^1].Width);
        var firstData = topRows.FindIndex(IsData);
        if (firstData < 0)
        {
            throw new InputException(
                "It has no rows of numbers. A signal table has a header, and then a row for each sample."
            );
        }

        var width = topRows[firstData].Cells.Length;

        // A title line fills few columns, so only rows that fill over half can be the header. The last of them may be a
        // row of units.
        var rowsAboveData = topRows[..firstData]
            .Where(row => IsOverHalf(row.Cells.Count(cell => cell.Length > 0), topRows[firstData].Width))
            .ToList();
        var lastAbove = rowsAboveData.LastOrDefault();
        var header = rowsAboveData.FindLast(HasTimeHeading) ?? lastAbove;
        var units = lastAbove == header ? null : lastAbove;
        _firstDataRow = topRows[firstData].Number;
        Headings = header is null
            ? [.. Enumerable.Range(1, width).Select(number => $"Column {number}")]
            : HeadingsOf(header, units, width);
        FirstRows = topRows[firstData..];
    }

    internal IReadOnlyList<string> Headings { get; }

    internal char Separator => _table.Separator;

    internal bool IsLegacyEncoded => _table.IsLegacyEncoded;

    private List<TextRow> FirstRows { get; }

    /// <summary>
    /// Returns a file's headings, first rows and guessed columns, or null if it is not a signal table.
    /// </summary>
    public static TablePreview? Preview(string path)
    {
        try
        {
            return new TableFormat().Recognizes(path) ? Open(path).Preview() : null;
        }
        catch (InputException)
        {
            // There is no preview. The user sees the reason when the file is read.
            return null;
        }
    }

    internal static SignalTable Open(string path) => new(new TextTable(() => File.OpenRead(path)));

    internal IEnumerable<TextRow> DataRows() => _table.Rows().SkipWhile(row => row.Number < _firstDataRow);

    internal TablePreview Preview()
    {
        var guesses = Headings.Select(ColumnGuess.Of).ToList();
        var isDensity = LightLooksLikeDensity(guesses);
        var timeColumn = guesses.FindIndex(IsTime);

        ColumnMapping FinalMapping(ColumnMapping? guess, int column)
        {
            if (guess is null)
            {
                var hasNumbers = FirstRows.Exists(row => TableNumbers.LooksNumeric(row[column]));
                return new ColumnMapping(hasNumbers ? ColumnRole.Aux : ColumnRole.Skip, Headings[column]);
            }

            if (isDensity && IsLightWithoutUnit(guess))
            {
                return guess with { Role = ColumnRole.OpticalDensity };
            }

            return IsTime(guess) && column != timeColumn ? guess with { Role = ColumnRole.Skip } : guess;
        }

        var shownRows = FirstRows.Take(PreviewRows).Select(row => Headings.Select((_, column) => row[column]).ToList());
        var mapping = new TableMapping([.. guesses.Select(FinalMapping)]);
        return new TablePreview(
            Headings,
            [.. shownRows],
            mapping,
            IsSettled: timeColumn >= 0 && !guesses.Contains(null)
        );
    }

    private static bool IsOverHalf(int part, int whole) => 2 * part > whole;

    private static bool HasTimeHeading(TextRow row) =>
        row.Cells.Any(ColumnGuess.IsTime) && row.Cells.Any(cell => cell.Length > MaxUnitLength);

    private static bool IsTime(ColumnMapping? guess) =>
        guess?.Role is ColumnRole.TimeSeconds or ColumnRole.TimeMilliseconds;

    private static bool IsLightWithoutUnit(ColumnMapping? guess) => guess is { Role: ColumnRole.Intensity, Unit: "" };

    /// <summary>Returns the header's cells, each followed by its unit if a row of units gives one.</summary>
    private static string[] HeadingsOf(TextRow header, TextRow? units, int dataWidth)
    {
        var headings = new string[Math.Max(header.Width, Math.Min(dataWidth, header.Cells.Length))];
        for (var column = 0; column < headings.Length; column++)
        {
            var unit = units?[column] ?? "";
            var bareUnit = unit.Trim('(', ')', '[', ']');
            headings[column] = TableNumbers.IsMissing(unit) ? header[column] : $"{header[column]} ({bareUnit})";
        }

        return headings;
    }

    private static bool IsMostlyNumbers(TextRow row)
    {
        var numberCells = row
            .Cells.Take(row.Width)
            .Count(cell => TableNumbers.LooksNumeric(cell) || TableNumbers.IsMissing(cell));

        // Two cells of which the first has no digit are a setting above the header, such as "Rate, 10".
        var isSetting = row.Width == 2 && !row[0].Any(char.IsAsciiDigit);
        return row.Cells.Any(TableNumbers.LooksNumeric) && 2 * numberCells >= row.Width && !isSetting;
    }

    // Intensity cannot be negative, so many negative values mean optical density. NirsLab's own exports of it have no
    // unit in their headings.
    private bool LightLooksLikeDensity(List<ColumnMapping?> guesses)
    {
        var columns = Enumerable.Range(0, guesses.Count).Where(column => IsLightWithoutUnit(guesses[column])).ToList();
        var cells = FirstRows.SelectMany(row => columns.Select(column => row[column])).ToList();
        var negativeCells = cells.Count(cell => cell.StartsWith('-') || cell.StartsWith('−'));
        return negativeCells > MaxNegativeShare * cells.Count;
    }
}
