namespace NirsLab.Formats.Text;

/// <summary>Reads a small table whose columns are found by their headings, under any title lines.</summary>
internal sealed class NamedColumns
{
    private const int MaxRows = 200_000;
    private const int MaxRowsBeforeHeader = 50;
    private readonly TextRow _header;

    /// <param name="keyHeadings">
    /// The headings by which the required column may go, in the form of <see cref="TextTable.Plain"/>. Error messages
    /// name the first.
    /// </param>
    public NamedColumns(byte[] content, string[] keyHeadings)
    {
        var table = new TextTable(() => new MemoryStream(content));
        var rows = table.Rows().Take(MaxRows + 1).ToList();
        if (rows.Count > MaxRows)
        {
            throw new InputException($"It has over {MaxRows} rows.");
        }

        // A title line may hold the same word as that heading, so the fullest such row is taken for the header.
        var candidates = rows.Take(MaxRowsBeforeHeader)
            .Where(row => row.Cells.Any(cell => keyHeadings.Contains(TextTable.Plain(cell))));
        var header = candidates.MaxBy(row => row.Cells.Count(cell => cell.Length > 0));
        _header = header ?? throw new InputException($"It has no column headed \"{keyHeadings[0]}\".");
        Separator = table.Separator;
        IsLegacyEncoded = table.IsLegacyEncoded;

        // A repeated header is not data. Nor is a row of units that has only seconds and dashes.
        Rows =
        [
            .. rows.Where(row =>
                row.Number > _header.Number
                && !row.Cells.SequenceEqual(_header.Cells)
                && !row.Cells.All(cell => cell is "" or "-" or "s")
            ),
        ];
        if (Rows.FirstOrDefault(row => row.Width > _header.Cells.Length) is { } wide)
        {
            throw new InputException(
                $"Row {wide.Number} has {wide.Width} cells, but the header has {_header.Cells.Length}. "
                    + $"Put text that holds a '{Separator}' in quotation marks."
            );
        }
    }

    public char Separator { get; }

    public bool IsLegacyEncoded { get; }

    public IReadOnlyList<TextRow> Rows { get; }

    /// <summary>Returns the column with the first of these headings that is there, or -1.</summary>
    public int Find(params string[] headings)
    {
        var found = headings
            .Select(heading => _header.Cells.Index().Where(cell => TextTable.Plain(cell.Item) == heading).ToList())
            .FirstOrDefault(cells => cells.Count > 0);
        if (found is null)
        {
            return -1;
        }

        if (found.Count == 1)
        {
            return found[0].Index;
        }

        throw _header.Problem(found[0].Item, "two columns have this heading.");
    }

    public string Heading(int column) => _header[column];

    public IEnumerable<string> Unused(params int[] used) =>
        _header.Cells.Where((cell, column) => cell.Length > 0 && !used.Contains(column));
}
