using System.IO.Compression;

namespace NirsLab.Formats.Xdf;

/// <summary>The bytes of an XDF file, which may be gzipped.</summary>
internal sealed class XdfSource(string path)
{
    private const long MostUnpackedBytes = 2L << 30;
    private const long AlwaysUnpackedBytes = 64 << 20;
    private const int MostRatio = 200;

    private readonly SampleFile _file = new(path);
    private readonly bool _isPacked = FieldText.StartOf(path, 2) is [0x1F, 0x8B];

    public bool HasSignature()
    {
        using var stream = OpenForward();
        var start = new byte[4];
        try
        {
            return stream.ReadAtLeast(start, 4, throwOnEndOfStream: false) == 4
                && start.AsSpan().SequenceEqual("XDF:"u8);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    public Stream OpenForward() =>
        _isPacked
            ? new BufferedStream(new GZipStream(_file.Open(), CompressionMode.Decompress), 1 << 16)
            : _file.Open();

    /// <summary>Recovering from damage means going back, so a packed file is unpacked into one that vanishes when closed.</summary>
    public Stream OpenSeekable()
    {
        if (!_isPacked)
        {
            return _file.Open();
        }

        var unpacked = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 14,
            FileOptions.DeleteOnClose
        );
        try
        {
            Unpack(unpacked);
            return unpacked;
        }
        catch
        {
            unpacked.Dispose();
            throw;
        }
    }

    private void Unpack(Stream output)
    {
        using var packed = _file.Open();
        using var input = new GZipStream(packed, CompressionMode.Decompress);
        var buffer = new byte[1 << 16];
        var limit = Math.Clamp(packed.Length * MostRatio, AlwaysUnpackedBytes, MostUnpackedBytes);
        try
        {
            while (input.Read(buffer) is > 0 and var count)
            {
                output.Write(
                    buffer,
                    0,
                    output.Position + count <= limit
                        ? count
                        : throw new InputException(
                            $"It unpacks to over 2 GB, or over {MostRatio} times its size. Unpack it yourself if you trust it."
                        )
                );
            }
        }
        catch (InvalidDataException)
        {
            // Only the checksum at the end vouches for any of the bytes.
            throw new InputException("Its gzip packing is damaged. Copy it again.");
        }
    }
}
