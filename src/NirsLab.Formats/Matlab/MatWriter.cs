using System.Runtime.InteropServices;
using System.Text;

namespace NirsLab.Formats.Matlab;

/// <summary>
/// Writes a MAT-file of level 5. It is not compressed, so that a large matrix can be filled in any order.
/// </summary>
internal sealed class MatWriter
{
    private const int FieldNameBytes = 32;

    private readonly Stream _output;

    private MatWriter(Stream output)
    {
        _output = output;
    }

    /// <summary>Writes the file's header, and returns the writer of its variables.</summary>
    public static MatWriter Start(Stream output)
    {
        output.Write(MatHeader.Encode());
        return new MatWriter(output);
    }

    public void Write(string name, MatValue value)
    {
        switch (value)
        {
            case MatMatrix matrix:
                WriteArray(name, MatClass.Double, matrix.Rows, matrix.Columns, () =>
                    WriteElement(MatType.Double, MemoryMarshal.AsBytes(matrix.Values.AsSpan()))
                );
                break;
            case MatText { Lines: [var text] }:
                WriteArray(name, MatClass.Char, text.Length == 0 ? 0 : 1, text.EnumerateRunes().Count(), () =>
                    WriteElement(MatType.Utf8, Encoding.UTF8.GetBytes(text))
                );
                break;
            case MatCell cell:
                WriteArray(name, MatClass.Cell, 1, cell.Items.Count, () => WriteAll(cell.Items));
                break;
            case MatStruct structure:
                WriteArray(name, MatClass.Struct, 1, 1, () => WriteFields(structure));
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
            WriteWords((int)MatType.Double, RequireFits(size));
            var start = _output.Position;
            _output.SetLength(start + size);
            fill([.. Enumerable.Range(0, columns).Select(column => start + ((long)column * rows * sizeof(double)))]);
            _output.Position = start + size;
        });

    private static int RequireFits(long size)
    {
        if (size > int.MaxValue)
        {
            throw new InputException(
                "A MATLAB 5 file holds at most 2 GB in one variable. Export the recording as .snirf."
            );
        }

        return (int)size;
    }

    private void WriteFields(MatStruct structure)
    {
        // MATLAB requires the field names' width as a small element, whose size and type share one word.
        WriteWords((sizeof(int) << MatElements.SmallSizeShift) | (int)MatType.Int32, FieldNameBytes);
        var names = string.Concat(structure.Fields.Keys.Select(field => field.PadRight(FieldNameBytes, '\0')));
        WriteElement(MatType.Int8, Encoding.ASCII.GetBytes(names));
        WriteAll(structure.Fields.Values);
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
        // The array's size is filled in when it is known.
        WriteWords((int)MatType.Matrix, 0);
        var start = _output.Position;
        ReadOnlySpan<int> flags = [(int)kind, 0];
        ReadOnlySpan<int> dimensions = [rows, columns];
        WriteElement(MatType.UInt32, MemoryMarshal.AsBytes(flags));
        WriteElement(MatType.Int32, MemoryMarshal.AsBytes(dimensions));
        WriteElement(MatType.Int8, Encoding.ASCII.GetBytes(name));
        writeBody();

        var end = _output.Position;
        _output.Position = start - sizeof(int);
        WriteWords(RequireFits(end - start));
        _output.Position = end;
    }

    private void WriteElement(MatType type, ReadOnlySpan<byte> bytes)
    {
        WriteWords((int)type, bytes.Length);
        _output.Write(bytes);
        var overhang = bytes.Length % MatElements.AlignmentBytes;
        if (overhang > 0)
        {
            _output.Write(new byte[MatElements.AlignmentBytes - overhang]);
        }
    }

    private void WriteWords(params ReadOnlySpan<int> words) => _output.Write(MemoryMarshal.AsBytes(words));
}
