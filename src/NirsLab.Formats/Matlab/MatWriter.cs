using System.Runtime.InteropServices;
using System.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>Writes a MAT-file of level 5. It is not compressed, so that a large matrix can be filled in any order.</summary>
internal sealed class MatWriter
{
    private const int FieldNameBytes = 32;

    private readonly Stream _output;

    public MatWriter(Stream output)
    {
        _output = output;
        output.Write(Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file, written by NirsLab".PadRight(116)));
        output.Write(new byte[8]);
        output.Write(MemoryMarshal.AsBytes<ushort>([0x0100, ('M' << 8) | 'I']));
    }

    public void Write(string name, MatValue value)
    {
        switch (value)
        {
            case MatMatrix matrix:
                WriteArray(name, MatClass.Double, matrix.Rows, matrix.Columns, () =>
                    Element(MatType.Double, MemoryMarshal.AsBytes(matrix.Values.AsSpan()))
                );
                break;
            case MatText { Lines: [var text] }:
                WriteArray(name, MatClass.Char, text.Length == 0 ? 0 : 1, text.EnumerateRunes().Count(), () =>
                    Element(MatType.Utf8, Encoding.UTF8.GetBytes(text))
                );
                break;
            case MatCell cell:
                WriteArray(name, MatClass.Cell, 1, cell.Items.Count, () => WriteAll(cell.Items));
                break;
            case MatStruct structure:
                WriteArray(name, MatClass.Struct, 1, 1, () =>
                {
                    // MATLAB takes the names' width only in the small form.
                    Words((sizeof(int) << 16) | (int)MatType.Int32, FieldNameBytes);
                    Element(
                        MatType.Int8,
                        Encoding.ASCII.GetBytes(
                            string.Concat(structure.Fields.Keys.Select(field => field.PadRight(FieldNameBytes, '\0')))
                        )
                    );
                    WriteAll(structure.Fields.Values);
                });
                break;
            default:
                throw new ArgumentException($"A {value.GetType().Name} is only read.", nameof(value));
        }
    }

    /// <summary>Writes a matrix of zeros, then lets the caller fill it, given the position of each column.</summary>
    public void Write(string name, int rows, int columns, Action<long[]> fill) =>
        WriteArray(name, MatClass.Double, rows, columns, () =>
        {
            var size = (long)rows * columns * sizeof(double);
            Words((int)MatType.Double, Checked(size));
            var start = _output.Position;
            _output.SetLength(start + size);
            fill([.. Enumerable.Range(0, columns).Select(column => start + ((long)column * rows * sizeof(double)))]);
            _output.Position = start + size;
        });

    private static int Checked(long size)
    {
        if (size > int.MaxValue)
        {
            throw new InputException(
                "A MATLAB 5 file holds at most 2 GB in one variable. Export the recording as .snirf."
            );
        }

        return (int)size;
    }

    private void WriteAll(IEnumerable<MatValue> values)
    {
        foreach (var value in values)
        {
            Write("", value);
        }
    }

    private void WriteArray(string name, MatClass kind, int rows, int columns, Action writeBody)
    {
        Words((int)MatType.Matrix, 0);
        var start = _output.Position;
        Words((int)MatType.UInt32, 8, (int)kind, 0, (int)MatType.Int32, 8, rows, columns);
        Element(MatType.Int8, Encoding.ASCII.GetBytes(name));
        writeBody();

        var end = _output.Position;
        _output.Position = start - sizeof(int);
        Words(Checked(end - start));
        _output.Position = end;
    }

    private void Element(MatType type, ReadOnlySpan<byte> bytes)
    {
        Words((int)type, bytes.Length);
        _output.Write(bytes);
        _output.Write(new byte[-bytes.Length & 7]);
    }

    private void Words(params ReadOnlySpan<int> words) => _output.Write(MemoryMarshal.AsBytes(words));
}
