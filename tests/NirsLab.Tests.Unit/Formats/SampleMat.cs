using System.IO.Compression;
using System.Text;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Builds MAT-files without the product's writer, in the ways that MATLAB may store the same values.</summary>
internal sealed record SampleMat(bool IsBigEndian = false, bool IsCompressed = false, bool IsNarrowed = false)
{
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
                6,
                matrix.GetLength(0),
                matrix.GetLength(1),
                name,
                Numbers([.. SampleSnirf.Transposed(matrix).Cast<double>()])
            ),
            string text => Array(new Padded(text), name),
            Padded { Lines: var lines } when lines.Max(line => line.Length) is var width => Array(
                4,
                lines.Length,
                width,
                name,
                Element(
                    4,
                    Enumerable
                        .Range(0, width)
                        .SelectMany(column =>
                            lines.SelectMany(line => Ordered(BitConverter.GetBytes(line.PadRight(width)[column])))
                        )
                )
            ),
            object[] cells => Array(1, 1, cells.Length, name, cells.SelectMany(cell => Array(cell))),
            Dictionary<string, object> fields => Array(
                2,
                1,
                1,
                name,
                [
                    .. Element(5, Words(32)),
                    .. Element(1, fields.Keys.SelectMany(key => Encoding.ASCII.GetBytes(key.PadRight(32, '\0')))),
                    .. fields.Values.SelectMany(field => Array(field)),
                ]
            ),
            Sparse sparse => SparseArray(sparse, name),
            Claim claim => Array(
                6,
                claim.Rows,
                claim.Columns,
                name,
                [.. Words(9, claim.Rows * claim.Columns * 8), .. new byte[64]]
            ),
            _ => Array(16, 1, 1, name, new byte[24]),
        };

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
        return Array(
            sparse.IsLogical ? 0x205 : 5,
            rows,
            columns,
            name,
            [
                .. Element(5, Words([.. cells.Select(cell => cell.Index % rows)])),
                .. Element(
                    5,
                    Words([
                        .. Enumerable
                            .Range(0, columns + 1)
                            .Select(column => cells.Count(cell => cell.Index / rows < column)),
                    ])
                ),
                .. sparse.IsLogical
                    ? Element(9, cells.Select(_ => (byte)1))
                    : Numbers([.. cells.Select(cell => cell.Item)]),
            ]
        );
    }

    private byte[] Array(int flags, int rows, int columns, string name, IEnumerable<byte> body) =>
        Element(
            14,
            [
                .. Element(6, Words(flags, 0)),
                .. Element(5, Words(rows, columns)),
                .. Element(1, Encoding.ASCII.GetBytes(name)),
                .. body,
            ]
        );

    private byte[] Numbers(double[] values) =>
        IsNarrowed switch
        {
            true when values.All(value => value == (byte)value) => Element(2, values.Select(value => (byte)value)),
            true when values.All(value => value == (short)value) => Element(
                3,
                values.SelectMany(value => Ordered(BitConverter.GetBytes((short)value)))
            ),
            true when values.All(value => value == (float)value) => Element(
                7,
                values.SelectMany(value => Ordered(BitConverter.GetBytes((float)value)))
            ),
            _ => Element(9, values.SelectMany(value => Ordered(BitConverter.GetBytes(value)))),
        };

    private byte[] Element(int type, IEnumerable<byte> content) =>
        content.ToArray() is var bytes && bytes.Length is > 0 and <= 4
            ? [.. Words((bytes.Length << 16) | type), .. bytes, .. new byte[4 - bytes.Length]]
            : [.. Words(type, bytes.Length), .. bytes, .. new byte[-bytes.Length & 7]];

    private byte[] Compressed(byte[] array)
    {
        var packed = new MemoryStream();
        using (var deflater = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            deflater.Write(array);
        }

        return [.. Words(15, (int)packed.Length), .. packed.ToArray()];
    }

    private byte[] Words(params int[] words) => [.. words.SelectMany(word => Ordered(BitConverter.GetBytes(word)))];

    private IEnumerable<byte> Ordered(byte[] bytes) => IsBigEndian ? Enumerable.Reverse(bytes) : bytes;

    public sealed record Sparse(double[,] Matrix, bool IsLogical);

    /// <summary>A character matrix.</summary>
    public sealed record Padded(params string[] Lines);

    /// <summary>A matrix whose size is only declared.</summary>
    public sealed record Claim(int Rows, int Columns);
}
