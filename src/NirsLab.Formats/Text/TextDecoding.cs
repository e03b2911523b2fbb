using System.Text;

namespace NirsLab.Formats.Text;

/// <summary>
/// Turns bytes into text. A byte-order mark decides the encoding; otherwise it is UTF-16 or UTF-8 if the bytes look so,
/// and else Windows-1252.
/// </summary>
internal static class TextDecoding
{
    public const string LegacyNotice =
        "The text is not Unicode, so Windows-1252 was assumed. If letters look wrong, save it as UTF-8.";

    private const int WindowsCodePage = 1252;
    private const int ReaderBufferBytes = 1 << 16;
    private const int DetectionBufferBytes = 1 << 20;
    private const int Utf16SampleBytes = 4096;
    private const int MaxUtf8SequenceBytes = 4;

    public static Encoding Windows { get; } = CodePagesEncodingProvider.Instance.GetEncoding(WindowsCodePage)!;

    /// <summary>Decodes a header or another small text.</summary>
    public static string Decode(byte[] bytes)
    {
        using var reader = Open(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }

    /// <summary>
    /// Returns a reader that owns a seekable stream. <see cref="TextReader.ReadLine"/> accepts any kind of line end.
    /// </summary>
    public static StreamReader Open(Stream stream) =>
        new(stream, Detect(stream), detectEncodingFromByteOrderMarks: true, ReaderBufferBytes);

    /// <summary>Returns a stream's encoding, and leaves the stream at its start.</summary>
    public static Encoding Detect(Stream stream)
    {
        var buffer = new byte[Math.Min(stream.Length, DetectionBufferBytes)];
        var start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        foreach (var marked in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            if (start.StartsWith(marked.Preamble))
            {
                return marked;
            }
        }

        var sample = start[..Math.Min(start.Length, Utf16SampleBytes)];
        return GuessUtf16(sample) ?? (IsUtf8(stream, buffer) ? Encoding.UTF8 : Windows);
    }

    // In UTF-16, one of the two bytes of every Latin letter is zero.
    private static Encoding? GuessUtf16(ReadOnlySpan<byte> sample)
    {
        var evenZeros = 0;
        var oddZeros = 0;
        for (var index = 0; index + 1 < sample.Length; index += 2)
        {
            evenZeros += sample[index] == 0 ? 1 : 0;
            oddZeros += sample[index + 1] == 0 ? 1 : 0;
        }

        var letters = sample.Length / sizeof(char);
        if (Math.Max(evenZeros, oddZeros) <= letters / 2)
        {
            return null;
        }

        return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    // The stream is read to its end, since the only accented letter may be in the last row.
    private static bool IsUtf8(Stream stream, byte[] buffer)
    {
        var decoder = new UTF8Encoding(false, throwOnInvalidBytes: true).GetDecoder();
        var letters = new char[buffer.Length + MaxUtf8SequenceBytes];
        try
        {
            for (var count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
            {
                decoder.GetChars(buffer.AsSpan(0, count), letters, flush: false);
            }

            decoder.GetChars([], letters, flush: true);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
        finally
        {
            stream.Position = 0;
        }
    }
}
