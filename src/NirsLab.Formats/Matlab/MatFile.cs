using System.Buffers.Binary;
using System.IO.Compression;

namespace NirsLab.Formats.Matlab;

/// <summary>Some variables of a MAT-file of level 5, which MATLAB writes with <c>-v6</c> and <c>-v7</c>.</summary>
/// <param name="Fault">"cut short" or "damaged" if the file could not be followed to its end, so that variables may be missing.</param>
internal sealed record MatFile(IReadOnlyDictionary<string, MatValue> Variables, string? Fault)
{
    public const int HeaderBytes = 128;

    private const string Remedy = "Load it in MATLAB and save it again with -v7.";

    public MatValue? this[string name] => Variables.GetValueOrDefault(name);

    /// <summary>Of any level, so that the ones we do not read get their own refusal.</summary>
    public static bool Recognizes(string path)
    {
        using var file = File.OpenRead(path);
        var header = Header(file);
        return header.AsSpan().StartsWith("MATLAB "u8)
            || IsLevel4(header)
            || header is [.., 0, 1, (byte)'I', (byte)'M'] or [.., 1, 0, (byte)'M', (byte)'I'];
    }

    /// <summary>Other variables are not unpacked, so they cost nothing and whatever they say of a person stays in the file.</summary>
    public static MatFile Read(string path, params string[] names)
    {
        using var file = File.OpenRead(path);
        var isBigEndian = IsBigEndian(Header(file));
        var variables = new Dictionary<string, MatValue>();
        var budget = new MatBudget();
        var tag = new byte[8];
        uint Word(int at) =>
            isBigEndian
                ? BinaryPrimitives.ReadUInt32BigEndian(tag.AsSpan(at))
                : BinaryPrimitives.ReadUInt32LittleEndian(tag.AsSpan(at));

        string? fault = null;
        var fileLength = file.Length;
        for (long start = HeaderBytes; start < fileLength; start += tag.Length + (long)Word(4))
        {
            file.Position = start;
            if (
                file.ReadAtLeast(tag, tag.Length, throwOnEndOfStream: false) < tag.Length
                || Word(4) > fileLength - file.Position
            )
            {
                return new MatFile(variables, "cut short");
            }

            if ((MatType)Word(0) is not (MatType.Matrix or MatType.Compressed))
            {
                return new MatFile(variables, "damaged");
            }

            var isCompressed = (MatType)Word(0) == MatType.Compressed;
            T Pass<T>(Func<Stream, T> read)
            {
                file.Position = isCompressed ? start + tag.Length : start;
                using var inflated = isCompressed
                    ? new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true)
                    : null;
                return read(inflated ?? (Stream)file);
            }

            try
            {
                budget.Spend(1 << 14);
                var name = Pass(stream => new MatArrayReader(stream, isBigEndian, budget).Name(long.MaxValue));
                if (names.Contains(name))
                {
                    variables[name] = new MatUnreadable();

                    // Unpacked twice: nothing is allocated for a size that is only claimed, and the checksum is tested first.
                    var length = isCompressed ? Pass(Measure) : tag.Length + (long)Word(4);
                    variables[name] = Pass(stream => new MatArrayReader(stream, isBigEndian, budget).Value(length));
                }
            }
            catch (Exception exception)
                when (exception is InvalidDataException or InputException or IOException && !budget.IsSpent)
            {
                fault = "damaged";
            }
        }

        return new MatFile(variables, fault);

        long Measure(Stream stream)
        {
            var length = 0L;
            var buffer = new byte[1 << 16];
            while (stream.Read(buffer) is > 0 and var count)
            {
                if ((length += count) > RecordingFiles.MostBytes)
                {
                    budget.Spend(length);
                }
            }

            return length;
        }
    }

    private static byte[] Header(Stream file)
    {
        var header = new byte[HeaderBytes];
        return header[..file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false)];
    }

    private static bool IsBigEndian(byte[] header) =>
        header switch
        {
            _ when IsLevel4(header) => throw new InputException(
                $"It is a MATLAB 4 file, which cannot hold a probe's structure. {Remedy}"
            ),
            { Length: < HeaderBytes } => throw new InputException(
                "It is cut short within its header. Copy or export it again."
            ),
            [.., 0, 1, (byte)'I', (byte)'M'] => false,
            [.., 1, 0, (byte)'M', (byte)'I'] => true,
            [.., 0, 2, (byte)'I', (byte)'M'] or [.., 2, 0, (byte)'M', (byte)'I'] => throw new InputException(
                $"It is a MATLAB 7.3 file, which NirsLab does not read. {Remedy}"
            ),
            _ => throw MatElements.Damaged(),
        };

    // Level 4 has no signature. It starts with a type code, two sizes, a complex flag, and a name's length, then the name.
    private static bool IsLevel4(byte[] header) =>
        header
            is [
                    <= 52,
                    0,
                    0,
                    0,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    <= 1,
                    0,
                    0,
                    0,
                    >= 2
                    and <= 64,
                    0,
                    0,
                    0,
                    >= (byte)'A'
                    and <= (byte)'z',
                    ..,
                ]
                or [
                    0,
                    0,
                    3
                    or 4,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    _,
                    0,
                    0,
                    0,
                    <= 1,
                    0,
                    0,
                    0,
                    >= 2
                    and <= 64,
                    >= (byte)'A'
                    and <= (byte)'z',
                    ..,
                ];
}
