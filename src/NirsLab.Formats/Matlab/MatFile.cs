using System.IO.Compression;

namespace NirsLab.Formats.Matlab;

/// <summary>
/// Holds some variables of a MAT-file of level 5, which MATLAB writes with <c>-v6</c> and <c>-v7</c>.
/// </summary>
/// <param name="Fault">
/// "cut short" or "damaged" if the file could not be followed to its end, so that variables may be missing.
/// </param>
internal sealed record MatFile(IReadOnlyDictionary<string, MatValue> Variables, string? Fault)
{
    public MatValue? this[string name] => Variables.GetValueOrDefault(name);

    public static bool Recognizes(string path) => MatHeader.Recognizes(FieldText.StartOf(path, MatHeader.Bytes));

    /// <summary>
    /// Reads the named variables. The others are not unpacked, so they take no memory, and any personal data in them is
    /// never read.
    /// </summary>
    public static MatFile Read(string path, params string[] names)
    {
        using var file = File.OpenRead(path);
        var isBigEndian = MatHeader.IsBigEndian(FieldText.StartOf(path, MatHeader.Bytes));
        var variables = new Dictionary<string, MatValue>();
        var budget = new MatBudget();
        var tag = new byte[MatElements.TagBytes];
        var fileLength = file.Length;
        string? fault = null;
        long start = MatHeader.Bytes;
        while (start < fileLength)
        {
            file.Position = start;
            var isTagWhole = file.ReadAtLeast(tag, tag.Length, throwOnEndOfStream: false) == tag.Length;
            var type = (MatType)MatElements.ToWord(tag, isBigEndian);
            long size = MatElements.ToWord(tag.AsSpan(sizeof(uint)), isBigEndian);
            if (!isTagWhole || size > fileLength - file.Position)
            {
                return new MatFile(variables, "cut short");
            }

            if (type is not (MatType.Matrix or MatType.Compressed))
            {
                return new MatFile(variables, "damaged");
            }

            var variable = new StoredVariable(file, start, size, type == MatType.Compressed, isBigEndian, budget);
            try
            {
                var name = variable.ReadName();
                if (names.Contains(name))
                {
                    // This entry stays if the value turns out to be damaged.
                    variables[name] = new MatUnreadable();
                    variables[name] = variable.ReadValue();
                }
            }
            catch (Exception exception) when (IsDamage(exception) && !budget.IsSpent)
            {
                fault = "damaged";
            }

            start += tag.Length + size;
        }

        return new MatFile(variables, fault);
    }

    // Besides InvalidDataException, zlib throws an IOException for some damage.
    private static bool IsDamage(Exception exception) =>
        exception is InputException or InvalidDataException or IOException && !FileFailures.IsDiskFault(exception);

    /// <summary>Reads one variable, starting again from its tag for each pass.</summary>
    private sealed class StoredVariable(
        Stream file,
        long start,
        long size,
        bool isCompressed,
        bool isBigEndian,
        MatBudget budget
    )
    {
        // Each variable is charged this much, so that a file with millions of tiny ones is refused quickly.
        private const int BytesPerVariable = 1 << 14;

        public string ReadName()
        {
            budget.Spend(BytesPerVariable);
            return ReadFromStart(stream => new MatArrayReader(stream, isBigEndian, budget).Name(long.MaxValue));
        }

        public MatValue ReadValue()
        {
            // A first pass measures the unpacked size and tests the checksum. That way nothing is allocated for a size
            // that the file only claims.
            var length = isCompressed ? ReadFromStart(MeasureLength) : MatElements.TagBytes + size;
            return ReadFromStart(stream => new MatArrayReader(stream, isBigEndian, budget).Value(length));
        }

        private T ReadFromStart<T>(Func<Stream, T> read)
        {
            if (!isCompressed)
            {
                file.Position = start;
                return read(file);
            }

            file.Position = start + MatElements.TagBytes;
            using var inflated = new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true);
            return read(inflated);
        }

        private long MeasureLength(Stream stream)
        {
            var length = 0L;
            foreach (var chunk in StreamChunks.Of(stream))
            {
                length += chunk.Length;
                if (length > RecordingFiles.MaxBytes)
                {
                    // This overspends the budget, which refuses the file.
                    budget.Spend(length);
                }
            }

            return length;
        }
    }
}
