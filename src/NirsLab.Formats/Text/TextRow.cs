namespace NirsLab.Formats.Text;

/// <summary>Holds the cells of one row of a text table.</summary>
/// <param name="Number">The line of the file on which the row ends, counted from 1.</param>
internal sealed record TextRow(int Number, string[] Cells)
{
    public bool HasLineEnd { get; init; }

    /// <summary>Gets the number of cells up to the last that holds anything.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    /// <summary>Gets a cell, which is empty for a column that the row does not have.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>Returns an exception whose message names this row and a column.</summary>
    public InputException Problem(string column, string cause) => new($"Row {Number}, column \"{column}\": {cause}");
}
