namespace NirsLab.Formats.Matlab;

/// <summary>
/// Holds a MATLAB value. Asking for a field, numbers or texts that it does not have gives null or an empty array, so
/// readers need few casts.
/// </summary>
internal abstract record MatValue
{
    public virtual MatValue? this[string field] => null;

    /// <summary>Gets the numbers row by row, or null if there are none.</summary>
    public virtual Table<double>? Numbers => null;

    public virtual string[] Texts => [];

    public string? Text => Texts.FirstOrDefault();
}

/// <summary>Holds any numeric or logical array. Dimensions after the second count as further columns.</summary>
/// <param name="Values">The values column by column, as MATLAB has them.</param>
internal sealed record MatMatrix(int Rows, int Columns, double[] Values) : MatValue
{
    public override Table<double>? Numbers =>
        Values.Length == 0 ? null : new Table<double>(Values, Columns, Rows).Transposed();

    public double this[int row, int column] => Values[(column * Rows) + row];

    public static MatMatrix Row(params double[] values) => new(1, values.Length, values);

    public static MatMatrix FromRows(IEnumerable<double[]> rows, int columns)
    {
        double[] values = [.. rows.SelectMany(row => row)];
        var table = new Table<double>(values, values.Length / columns, columns);
        return new MatMatrix(table.Rows, columns, table.Transposed().Values);
    }
}

/// <summary>Holds a sparse array as its stored entries.</summary>
internal sealed record MatSparse(int Rows, int Columns, IReadOnlyList<(int Row, int Column, double Value)> Entries)
    : MatValue;

/// <summary>Holds a character array as its rows.</summary>
internal sealed record MatText(params string[] Lines) : MatValue
{
    public override string[] Texts => Lines;
}

/// <summary>
/// Holds a cell array. When it is read as texts, a cell with a single number gives that number's digits.
/// </summary>
internal sealed record MatCell(IReadOnlyList<MatValue> Items) : MatValue
{
    public override string[] Texts => [.. Items.Select(TextOf)];

    private static string TextOf(MatValue item) =>
        item is MatMatrix { Values: [var number] } ? $"{number}" : (item.Text ?? "");

    public static MatCell Of(IEnumerable<string> texts) => new([.. texts.Select(text => new MatText(text))]);
}

/// <summary>Holds a structure, or the first of an array of structures.</summary>
internal sealed record MatStruct(IReadOnlyDictionary<string, MatValue> Fields) : MatValue
{
    public override MatValue? this[string field] => Fields.GetValueOrDefault(field);
}

/// <summary>
/// Represents a value that is damaged, or of a class with no plain data, such as an object or a function.
/// </summary>
internal sealed record MatUnreadable : MatValue;
