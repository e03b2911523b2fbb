namespace NirsLab.Formats;

/// <summary>Holds a dataset as rows and columns. A scalar or a vector is one column.</summary>
internal sealed record Table<T>(T[] Values, int Rows, int Columns, bool IsVector = false)
{
    public T this[int row, int column] => Values[(row * Columns) + column];

    public Table<T> Transposed()
    {
        var values = new T[Values.Length];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = this[index % Rows, index / Rows];
        }

        return new Table<T>(values, Columns, Rows);
    }

    /// <summary>Returns the first rows of some columns, row by row.</summary>
    public T[] Take(int rows, IReadOnlyList<int> columns)
    {
        var values = new T[rows * columns.Count];
        for (var index = 0; index < values.Length; index++)
        {
            var (row, chosen) = Math.DivRem(index, columns.Count);
            values[index] = this[row, columns[chosen]];
        }

        return values;
    }
}
