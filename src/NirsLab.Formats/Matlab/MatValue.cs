namespace NirsLab.Formats.Matlab;

/// <summary>A MATLAB value. Asking one for what it is not gives null or nothing, so that readers need few casts.</summary>
internal abstract record MatValue
{
    public virtual MatValue? this[string field] => null;

    /// <summary>Row by row. Null if there are none.</summary>
    public virtual Table<double>? Numbers => null;

    public virtual string[] Texts => [];

    public string? Text => Texts.FirstOrDefault();
}

/// <summary>Any numeric or logical array. Dimensions after the second count as further columns.</summary>
/// <param name="Values">Column by column, as MATLAB has them.</param>
internal sealed record MatMatrix(int Rows, int Columns, double[] Values) : MatValue
{
    public override Table<double>? Numbers =>
        Values.Length == 0 ? null : new Table<double>(Values, Columns, Rows).Transposed();

    public double this[int row, int column] => Values[(column * Rows) + row];

    public static MatMatrix Row(params double[] values) => new(1, values.Length, values);

    public static MatMatrix FromRows(IEnumerable<double[]> rows, int columns)
    {
        double[] values = [.. rows.SelectMany(row => row)];
        return new MatMatrix(
            values.Length / columns,
            columns,
            new Table<double>(values, values.Length / columns, columns).Transposed().Values
        );
    }
}

internal sealed record MatSparse(int Rows, int Columns, IReadOnlyList<(int Row, int Column, double Value)> Entries)
    : MatValue;

/// <summary>A character array, as its rows.</summary>
internal sealed record MatText(params string[] Lines) : MatValue
{
    public override string[] Texts => Lines;
}

internal sealed record MatCell(IReadOnlyList<MatValue> Items) : MatValue
{
    public override string[] Texts =>
        [.. Items.Select(item => item.Text ?? (item is MatMatrix { Values: [var number] } ? $"{number}" : ""))];

    public static MatCell Of(IEnumerable<string> texts) => new([.. texts.Select(text => new MatText(text))]);
}

/// <summary>A structure, or the first of an array of them.</summary>
internal sealed record MatStruct(IReadOnlyDictionary<string, MatValue> Fields) : MatValue
{
    public override MatValue? this[string field] => Fields.GetValueOrDefault(field);
}

/// <summary>Damaged, or of a class that holds no plain data, such as an object or a function.</summary>
internal sealed record MatUnreadable : MatValue;
