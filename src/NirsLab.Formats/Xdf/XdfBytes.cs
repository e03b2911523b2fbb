using System.IO.Compression;

namespace NirsLab.Formats.Xdf;

/// <summary>Opens the bytes of an XDF file, which may be gzipped.</summary>
internal sealed class XdfBytes(string path)
{
    private const long MaxUnpackedBytes = 2L << 30;
    private const long AlwaysUnpackedBytes = 64 << 20;
    private const int MaxCompressionRatio = 200;
    private const int GzipBufferBytes = 1 << 16;
    private const int FileBufferBytes = 1 << 14;

    private readonly SampleFile _file = new(path);
    private readonly bool _isPacked = GzipSignature.SequenceEqual(FieldText.StartOf(path, GzipSignature.Length));

    public static ReadOnlySpan<byte> Signature => "XDF:"u8;

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    public bool HasSignature()
    {
        using var stream = OpenForward();
        var start = new byte[Signature.Length];
        try
        {
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            return false;
        }

        return Signature.SequenceEqual(start);
    }

    /// <summary>Opens the unpacked bytes for reading from start to end.</summary>
    public Stream OpenForward()
    {
        var file = _file.Open();
        if (!_isPacked)
        {
            return file;
        }

        var unpacked = new GZipStream(file, CompressionMode.Decompress);
        return new BufferedStream(unpacked, GzipBufferBytes);
    }

    /// <summary>
    /// Opens the unpacked bytes for reading in any order, which is needed to recover from damage. A gzipped file is
    /// unpacked into a temporary file that is deleted when it is closed.
    /// </summary>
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
            FileBufferBytes,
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
        var limit = Math.Clamp(packed.Length * MaxCompressionRatio, AlwaysUnpackedBytes, MaxUnpackedBytes);
        try
        {
            foreach (var chunk in StreamChunks.Of(input))
            {
                if (output.Position + chunk.Length > limit)
                {
                    throw new InputException(
                        $"It unpacks to over 2 GB, or over {MaxCompressionRatio} times its size. "
                            + "Unpack it yourself if you trust it."
                    );
                }

                output.Write(chunk.Span);
            }
        }
        catch (InvalidDataException)
        {
            // A gzip file has only one checksum, at its end, so no part of a damaged one can be trusted.
            throw new InputException("Its gzip packing is damaged. Copy it again.");
        }
    }
}
