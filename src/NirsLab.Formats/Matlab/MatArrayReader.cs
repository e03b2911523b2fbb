using System.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>Turns the elements of one variable into its value.</summary>
internal sealed class MatArrayReader(Stream stream, bool isBigEndian, MatBudget budget)
{
    private const int MostDepth = 16;
    private const int ComplexFlag = 0x800;

    // Far more than an array's object takes, so that millions of empty cells spend the budget in good time.
    private const int BytesPerArray = 1024;

    private readonly MatElements _elements = new(stream, isBigEndian, budget);

    public string Name(long length) => ReadHead(_elements.Next(length).End).Name;

    /// <param name="length">The bytes that the stream really has.</param>
    public MatValue Value(long length) => Read(length, depth: 0);

    private MatValue Read(long limit, int depth)
    {
        budget.Spend(BytesPerArray);
        var tag = _elements.Next(limit);
        MatValue value;
        try
        {
            value =
                tag.Type != MatType.Matrix || depth > MostDepth ? new MatUnreadable()
                : tag.Size == 0 ? new MatMatrix(0, 0, [])
                : ReadBody(ReadHead(tag.End), tag.End, depth);
        }
        catch (InputException) when (!budget.IsSpent)
        {
            // Its size is known, so a broken field costs only itself.
            value = new MatUnreadable();
        }

        _elements.SkipTo(tag.End);
        return value;
    }

    private Head ReadHead(long end)
    {
        double[] Few()
        {
            if (_elements.Next(end) is not { Size: > 0 and <= 256 } tag || _elements.Numbers(tag) is not [_, ..] values)
            {
                throw MatElements.Damaged();
            }

            return values;
        }

        var flags = (int)Few()[0];
        var dimensions = (MatClass)(flags & 0xFF) == MatClass.Opaque ? [0] : Few();
        var columns = dimensions.Skip(1).Aggregate(1.0, (product, length) => product * length);
        if (
            !dimensions.Append(columns).All(length => double.IsInteger(length) && length is >= 0 and <= int.MaxValue)
            || _elements.Next(end) is not { Size: <= 4096 } name
        )
        {
            throw MatElements.Damaged();
        }

        return new Head(flags, (int)dimensions[0], (int)columns, NameOf(_elements.Bytes(name)));
    }

    private MatValue ReadBody(Head head, long end, int depth) =>
        (MatClass)(head.Flags & 0xFF) switch
        {
            _ when (head.Flags & ComplexFlag) != 0 => new MatUnreadable(),
            MatClass.Cell => ReadCell(head, end, depth),
            MatClass.Struct => ReadStruct(head, end, depth),
            MatClass.Char => ReadText(head, end),
            MatClass.Sparse => ReadSparse(head, end),
            >= MatClass.Double and <= MatClass.UInt64 => (head.Count == 0 ? [] : _elements.Numbers(end)) is var values
            && values.Length == head.Count
                ? new MatMatrix(head.Rows, head.Columns, values)
                : throw MatElements.Damaged(),
            _ => new MatUnreadable(),
        };

    private MatCell ReadCell(Head head, long end, int depth)
    {
        var items = new List<MatValue>();
        while (items.Count < head.Count)
        {
            items.Add(Read(end, depth + 1));
        }

        return new MatCell(items);
    }

    private MatStruct ReadStruct(Head head, long end, int depth)
    {
        if (_elements.Numbers(end) is not [>= 1 and <= 4096 and var stored])
        {
            throw MatElements.Damaged();
        }

        var width = (int)stored;
        var names = _elements.Bytes(_elements.Next(end));
        var fields = new Dictionary<string, MatValue>(StringComparer.OrdinalIgnoreCase);
        for (var start = 0; head.Count > 0 && start + width <= names.Length; start += width)
        {
            fields.TryAdd(NameOf(names[start..(start + width)]), Read(end, depth + 1));
        }

        return new MatStruct(fields);
    }

    private MatText ReadText(Head head, long end)
    {
        var letters = head.Count == 0 ? "" : _elements.Text(end);
        if (head.Rows <= 1 || head.Count == 0)
        {
            return new MatText(letters);
        }

        // Shorter rows are padded.
        if (letters.Length != head.Count)
        {
            throw MatElements.Damaged();
        }

        return new MatText([
            .. Enumerable
                .Range(0, head.Rows)
                .Select(row =>
                    new string([
                        .. Enumerable.Range(0, head.Columns).Select(column => letters[(column * head.Rows) + row]),
                    ]).TrimEnd(' ', '\0')
                ),
        ]);
    }

    private MatSparse ReadSparse(Head head, long end)
    {
        var rows = _elements.Numbers(end);
        var columnStarts = _elements.Numbers(end);
        var tag = _elements.Next(end);
        if (
            columnStarts.Length != head.Columns + 1L
            || columnStarts[0] != 0
            || columnStarts[^1] > rows.Length
            || !columnStarts.Zip(columnStarts.Skip(1)).All(step => step.First <= step.Second)
        )
        {
            throw MatElements.Damaged();
        }

        // MATLAB stores a logical sparse array as a byte a value, yet tags the bytes as doubles.
        var count = (int)columnStarts[^1];
        var values = _elements.Numbers(
            tag.Type == MatType.Double && tag.Size < (long)count * sizeof(double)
                ? tag with
                {
                    Type = MatType.UInt8,
                }
                : tag
        );
        var entries = new List<(int, int, double)>();
        for (var column = 0; column < head.Columns; column++)
        {
            for (var index = (int)columnStarts[column]; index < (int)columnStarts[column + 1]; index++)
            {
                entries.Add(
                    index < values.Length && rows[index] >= 0 && rows[index] < head.Rows
                        ? ((int)rows[index], column, values[index])
                        : throw MatElements.Damaged()
                );
            }
        }

        return new MatSparse(head.Rows, head.Columns, entries);
    }

    private static string NameOf(byte[] bytes) => Encoding.ASCII.GetString(bytes).Split('\0')[0];

    private readonly record struct Head(int Flags, int Rows, int Columns, string Name)
    {
        public long Count => (long)Rows * Columns;
    }
}
