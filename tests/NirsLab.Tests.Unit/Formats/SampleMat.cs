using System.IO.Compression;
using System.Text;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Builds MAT-files without the product's writer, in the ways that MATLAB may store the same values.</summary>
internal sealed record SampleMat(bool IsBigEndian = false, bool IsCompressed = false, bool IsNarrowed = false)
{
    // The codes are spelled out here, so that a wrong one in the product cannot pass its own tests.
    private const int Int8Type = 1;
    private const int UInt8Type = 2;
    private const int Int16Type = 3;
    private const int UInt16Type = 4;
    private const int Int32Type = 5;
    private const int UInt32Type = 6;
    private const int SingleType = 7;
    private const int DoubleType = 9;
    private const int MatrixType = 14;
    private const int CompressedType = 15;

    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int CharClass = 4;
    private const int SparseClass = 5;
    private const int DoubleClass = 6;
    private const int FunctionClass = 16;
    private const int LogicalFlag = 0x200;

    private const int FieldNameBytes = 32;

    public byte[] File(IReadOnlyDictionary<string, object> variables, int version = 0x0100) =>
        [
            .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
            .. Ordered(BitConverter.GetBytes((short)version)),
            .. Ordered("IM"u8.ToArray()),
            .. variables
                .Select(variable => Array(variable.Value, variable.Key))
                .SelectMany(array => IsCompressed ? Compressed(array) : array),
        ];

    private byte[] Array(object value, string name = "") =>
        value switch
        {
            double[] row => Array(SampleSnirf.Matrix(1, row.Length, (_, column) => row[column]), name),
            double[,] matrix => Array(
                DoubleClass,
                matrix.GetLength(0),
                matrix.GetLength(1),
                name,
                Numbers([.. SampleSnirf.Transposed(matrix).Cast<double>()])
            ),
            string text => Array(new Padded(text), name),
            Padded padded => CharArray(padded.Lines, name),
            object[] cells => Array(CellClass, 1, cells.Length, name, cells.SelectMany(cell => Array(cell))),
            Dictionary<string, object> fields => StructArray(fields, name),
            Sparse sparse => SparseArray(sparse, name),
            Claim claim => Array(
                DoubleClass,
                claim.Rows,
                claim.Columns,
                name,
                [.. Words(DoubleType, claim.Rows * claim.Columns * 8), .. new byte[64]]
            ),
            _ => Array(FunctionClass, 1, 1, name, new byte[24]),
        };

    private byte[] StructArray(Dictionary<string, object> fields, string name)
    {
        var names = fields.Keys.SelectMany(key => Encoding.ASCII.GetBytes(key.PadRight(FieldNameBytes, '\0')));
        var values = fields.Values.SelectMany(field => Array(field));
        byte[] body = [.. Element(Int32Type, Words(FieldNameBytes)), .. Element(Int8Type, names), .. values];
        return Array(StructClass, 1, 1, name, body);
    }

    private byte[] SparseArray(Sparse sparse, string name)
    {
        var rows = sparse.Matrix.GetLength(0);
        var columns = sparse.Matrix.GetLength(1);
        var cells = SampleSnirf
            .Transposed(sparse.Matrix)
            .Cast<double>()
            .Index()
            .Where(cell => cell.Item != 0)
            .ToArray();
        var rowIndices = cells.Select(cell => cell.Index % rows);
        var columnStarts = Enumerable
            .Range(0, columns + 1)
            .Select(column => cells.Count(cell => cell.Index / rows < column));
        var values = sparse.IsLogical
            ? Element(DoubleType, cells.Select(_ => (byte)1))
            : Numbers([.. cells.Select(cell => cell.Item)]);
        return Array(
            sparse.IsLogical ? SparseClass | LogicalFlag : SparseClass,
            rows,
            columns,
            name,
            [.. Element(Int32Type, Words([.. rowIndices])), .. Element(Int32Type, Words([.. columnStarts])), .. values]
        );
    }

    private byte[] Array(int flags, int rows, int columns, string name, IEnumerable<byte> body) =>
        Element(
            MatrixType,
            [
                .. Element(UInt32Type, Words(flags, 0)),
                .. Element(Int32Type, Words(rows, columns)),
                .. Element(Int8Type, Encoding.ASCII.GetBytes(name)),
                .. body,
            ]
        );

    private byte[] Numbers(double[] values) =>
        IsNarrowed switch
        {
            true when values.All(value => value == (byte)value) => Element(
                UInt8Type,
                values.Select(value => (byte)value)
            ),
            true when values.All(value => value == (short)value) => Element(
                Int16Type,
                values.SelectMany(value => Ordered(BitConverter.GetBytes((short)value)))
            ),
            true when values.All(value => value == (float)value) => Element(
                SingleType,
                values.SelectMany(value => Ordered(BitConverter.GetBytes((float)value)))
            ),
            _ => Element(DoubleType, values.SelectMany(value => Ordered(BitConverter.GetBytes(value)))),
        };

    private byte[] Element(int type, IEnumerable<byte> content)
    {
        var bytes = content.ToArray();

        // Up to four bytes are stored in the small form, and any more are padded to a multiple of eight.
        if (bytes.Length is > 0 and <= 4)
        {
            return [.. Words((bytes.Length << 16) | type), .. bytes, .. new byte[4 - bytes.Length]];
        }

        return [.. Words(type, bytes.Length), .. bytes, .. new byte[-bytes.Length & 7]];
    }

    private byte[] CharArray(string[] lines, string name)
    {
        var width = lines.Max(line => line.Length);
        var letters = Enumerable
            .Range(0, width)
            .SelectMany(column => lines.Select(line => line.PadRight(width)[column]));
        var bytes = letters.SelectMany(letter => Ordered(BitConverter.GetBytes(letter)));
        return Array(CharClass, lines.Length, width, name, Element(UInt16Type, bytes));
    }

    private byte[] Compressed(byte[] array)
    {
        var packed = new MemoryStream();
        using (var deflater = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflater.Write(array);
        }

        return [.. Words(CompressedType, (int)packed.Length), .. packed.ToArray()];
    }

    private byte[] Words(params int[] words) => [.. words.SelectMany(word => Ordered(BitConverter.GetBytes(word)))];

    private IEnumerable<byte> Ordered(byte[] bytes) => IsBigEndian ? Enumerable.Reverse(bytes) : bytes;

    public sealed record Sparse(double[,] Matrix, bool IsLogical);

    /// <summary>Stands for a character matrix, whose lines are padded to one length.</summary>
    public sealed record Padded(params string[] Lines);

    /// <summary>Stands for a matrix that declares a size and lacks the values.</summary>
    public sealed record Claim(int Rows, int Columns);
}
