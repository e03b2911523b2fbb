using System.Buffers;
using System.Globalization;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Nirx;

/// <summary>Reads one wavelength's file, which has a line of numbers for each sample.</summary>
internal sealed class WavelengthFile
{
    private static readonly SearchValues<char> Spaces = SearchValues.Create(" \t");

    private readonly string _path;

    public WavelengthFile(string path)
    {
        _path = path;
        RecordingFiles.RequireWithinLimit(path);
        foreach (var line in Lines())
        {
            if (LineCount == 0)
            {
                ColumnCount = NirxHeader.Fields(line).Length;
            }

            LineCount++;
        }

        if (ColumnCount == 0)
        {
            throw new InputException($"Its {Extension} file holds no samples. Copy the recording again.");
        }

        // A value takes at least two bytes. Capping the count by the file's size keeps a damaged file from claiming a
        // huge array.
        LineCount = (int)Math.Min(LineCount, (new FileInfo(path).Length / (2L * ColumnCount)) + 1);
    }

    public int ColumnCount { get; }

    public int LineCount { get; }

    public string Extension => Path.GetExtension(_path);

    public static bool Recognizes(string path)
    {
        using var file = File.OpenRead(path);
        return file.ReadByte() is (>= '0' and <= '9') or '-' or 'N';
    }

    /// <summary>
    /// Reads the given columns into every <paramref name="stride"/>th element of <paramref name="values"/>, so that the
    /// wavelengths interleave. Returns the number of complete samples.
    /// </summary>
    public int Read(int[] columns, Span<double> values, int stride, int maxSamples)
    {
        var fields = new Range[ColumnCount + 1];
        using var lines = Lines().GetEnumerator();
        var sample = 0;
        var hasLine = lines.MoveNext();
        while (hasLine && sample < maxSamples)
        {
            var line = lines.Current.Replace(',', '.').AsSpan();
            hasLine = lines.MoveNext();
            var isWhole = Split(line, fields) == ColumnCount && (hasLine || !EndsWithinValue(line, fields));
            for (var index = 0; isWhole && index < columns.Length; index++)
            {
                var field = fields[columns[index]];
                var position = ((sample * columns.Length) + index) * stride;
                isWhole = TryParse(line[field], out values[position]);
            }

            if (!isWhole)
            {
                if (hasLine)
                {
                    throw new InputException(
                        $"Row {sample + 1} of its {Extension} file is not {ColumnCount} numbers. "
                            + "Copy the recording again."
                    );
                }

                return sample;
            }

            sample++;
        }

        return sample;
    }

    private static int Split(ReadOnlySpan<char> line, Range[] fields)
    {
        var count = 0;
        foreach (var field in line.SplitAny(Spaces))
        {
            if (field.End.Value > field.Start.Value && count < fields.Length)
            {
                fields[count++] = field;
            }
        }

        return count;
    }

    private static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return text.TrimStart("+-").Equals("Inf", StringComparison.OrdinalIgnoreCase);
    }

    // Every value has the same number of decimals. A last value with fewer, and no line end after it, was cut short.
    private bool EndsWithinValue(ReadOnlySpan<char> line, Range[] fields)
    {
        static int Decimals(ReadOnlySpan<char> text)
        {
            var point = text.IndexOf('.');
            return point < 0 ? 0 : text.Length - point - 1;
        }

        using var file = File.OpenRead(_path);
        file.Seek(-1, SeekOrigin.End);
        var last = line[fields[ColumnCount - 1]];
        var lacksLineEnd = file.ReadByte() is (>= '0' and <= '9') or '.' or ',';
        return lacksLineEnd && Decimals(last) < Decimals(line[fields[0]]);
    }

    private IEnumerable<string> Lines()
    {
        using var reader = TextDecoding.Open(File.OpenRead(_path));
        while (reader.ReadLine() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                yield return line;
            }
        }
    }
}
