using System.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>Turns the elements of one variable into its value.</summary>
internal sealed class MatArrayReader(Stream stream, bool isBigEndian, MatBudget budget)
{
    private const int MaxDepth = 16;
    private const int ComplexFlag = 0x800;
    private const int ClassMask = 0xFF;
    private const int MaxHeadElementBytes = 256;
    private const int MaxNameBytes = 4096;

    // Each array is charged far more than it really takes, so that a file with millions of empty cells is refused
    // quickly.
    private const int BytesPerArray = 1024;

    private readonly MatElements _elements = new(stream, isBigEndian, budget);

    public string Name(long length) => ReadHead(_elements.Next(length).End).Name;

    /// <summary>Reads the variable's value, given the number of bytes that the stream really has.</summary>
    public MatValue Value(long length) => Read(length, depth: 0);

    private MatValue Read(long limit, int depth)
    {
        budget.Spend(BytesPerArray);
        var tag = _elements.Next(limit);
        MatValue value;
        try
        {
            value = ReadArray(tag, depth);
        }
        catch (InputException) when (!budget.IsSpent)
        {
            // The field's size is known, so reading can continue after a broken one.
            value = new MatUnreadable();
        }

        _elements.SkipTo(tag.End);
        return value;
    }

    private MatValue ReadArray(MatElements.Tag tag, int depth)
    {
        if (tag.Type != MatType.Matrix || depth > MaxDepth)
        {
            return new MatUnreadable();
        }

        if (tag.Size == 0)
        {
            return new MatMatrix(0, 0, []);
        }

        var head = ReadHead(tag.End);
        if ((head.Flags & ComplexFlag) != 0)
        {
            return new MatUnreadable();
        }

        return ClassOf(head.Flags) switch
        {
            MatClass.Cell => ReadCell(head, tag.End, depth),
            MatClass.Struct => ReadStruct(head, tag.End, depth),
            MatClass.Char => ReadText(head, tag.End),
            MatClass.Sparse => ReadSparse(head, tag.End),
            >= MatClass.Double and <= MatClass.UInt64 => ReadMatrix(head, tag.End),
            _ => new MatUnreadable(),
        };
    }

    private Head ReadHead(long end)
    {
        static bool IsLength(double length) => double.IsInteger(length) && length is >= 0 and <= int.MaxValue;

        var flags = (int)ReadHeadNumbers(end)[0];
        var dimensions = ClassOf(flags) == MatClass.Opaque ? [0] : ReadHeadNumbers(end);
        var columns = dimensions.Skip(1).Aggregate(1.0, (product, length) => product * length);
        if (!dimensions.All(IsLength) || !IsLength(columns))
        {
            throw MatElements.Damaged();
        }

        var name = _elements.Next(end);
        if (name.Size > MaxNameBytes)
        {
            throw MatElements.Damaged();
        }

        return new Head(flags, (int)dimensions[0], (int)columns, NameOf(_elements.Bytes(name)));
    }

    private double[] ReadHeadNumbers(long end)
    {
        var tag = _elements.Next(end);
        var numbers = tag.Size is > 0 and <= MaxHeadElementBytes ? _elements.Numbers(tag) : [];
        if (numbers.Length == 0)
        {
            throw MatElements.Damaged();
        }

        return numbers;
    }

    private MatMatrix ReadMatrix(Head head, long end)
    {
        var values = head.Count == 0 ? [] : _elements.Numbers(end);
        if (values.Length != head.Count)
        {
            throw MatElements.Damaged();
        }

        return new MatMatrix(head.Rows, head.Columns, values);
    }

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
        var nameWidths = _elements.Numbers(end);
        if (nameWidths is not [>= 1 and <= MaxNameBytes])
        {
            throw MatElements.Damaged();
        }

        var width = (int)nameWidths[0];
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

        string Line(int row)
        {
            var line = Enumerable.Range(0, head.Columns).Select(column => letters[(column * head.Rows) + row]);
            return string.Concat(line).TrimEnd(' ', '\0');
        }

        return new MatText([.. Enumerable.Range(0, head.Rows).Select(Line)]);
    }

    private MatSparse ReadSparse(Head head, long end)
    {
        var rows = _elements.Numbers(end);
        var columnStarts = _elements.Numbers(end);
        var tag = _elements.Next(end);
        var startsAreSorted = columnStarts.Zip(columnStarts.Skip(1)).All(step => step.First <= step.Second);
        if (
            columnStarts.Length != head.Columns + 1L
            || columnStarts[0] != 0
            || columnStarts[^1] > rows.Length
            || !startsAreSorted
        )
        {
            throw MatElements.Damaged();
        }

        // MATLAB stores a logical sparse array with one byte for each value, yet tags the bytes as doubles.
        var count = (int)columnStarts[^1];
        var isLogical = tag.Type == MatType.Double && tag.Size < (long)count * sizeof(double);
        var values = _elements.Numbers(isLogical ? tag with { Type = MatType.UInt8 } : tag);
        var entries = new List<(int, int, double)>();
        for (var column = 0; column < head.Columns; column++)
        {
            for (var index = (int)columnStarts[column]; index < (int)columnStarts[column + 1]; index++)
            {
                var isInside = index < values.Length && rows[index] >= 0 && rows[index] < head.Rows;
                if (!isInside)
                {
                    throw MatElements.Damaged();
                }

                entries.Add(((int)rows[index], column, values[index]));
            }
        }

        return new MatSparse(head.Rows, head.Columns, entries);
    }

    private static MatClass ClassOf(int flags) => (MatClass)(flags & ClassMask);

    private static string NameOf(byte[] bytes) => Encoding.ASCII.GetString(bytes).Split('\0')[0];

    /// <summary>Holds what comes before an array's values.</summary>
    private readonly record struct Head(int Flags, int Rows, int Columns, string Name)
    {
        public long Count => (long)Rows * Columns;
    }
}
