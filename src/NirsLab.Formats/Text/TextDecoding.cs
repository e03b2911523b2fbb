using System.Text;

namespace NirsLab.Formats.Text;

/// <summary>The one place where bytes become text: by a byte-order mark, else UTF-16 or UTF-8 by the bytes themselves, else Windows-1252.</summary>
internal static class TextDecoding
{
    public const string LegacyNotice =
        "The text is not Unicode, so Windows-1252 was assumed. If letters look wrong, save it as UTF-8.";

    public static Encoding Windows { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>For a header or another small text.</summary>
    public static string Decode(byte[] bytes)
    {
        using var reader = Open(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }

    /// <summary>Takes over a seekable stream. Any line end reads as one, through <see cref="TextReader.ReadLine"/>.</summary>
    public static StreamReader Open(Stream stream) =>
        new(stream, Detect(stream), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);

    /// <summary>Leaves the stream at its start.</summary>
    public static Encoding Detect(Stream stream)
    {
        var buffer = new byte[Math.Min(stream.Length, 1 << 20)];
        var start = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
        stream.Position = 0;
        var evenZeros = 0;
        var oddZeros = 0;
        for (var index = 0; index + 1 < Math.Min(start.Length, 4096); index += 2)
        {
            evenZeros = evenZeros + (start[index] == 0 ? 1 : 0);
            oddZeros = oddZeros + (start[index + 1] == 0 ? 1 : 0);
        }

        return start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when Math.Max(evenZeros, oddZeros) > Math.Min(start.Length, 4096) / 4 => oddZeros > evenZeros
                ? Encoding.Unicode
                : Encoding.BigEndianUnicode,
            _ => IsUtf8(stream, buffer) ? Encoding.UTF8 : Windows,
        };
    }

    // To the end, since the only accented letter may be in the last row.
    private static bool IsUtf8(Stream stream, byte[] buffer)
    {
        var decoder = new UTF8Encoding(false, throwOnInvalidBytes: true).GetDecoder();
        var letters = new char[buffer.Length + 4];
        try
        {
            while (stream.Read(buffer) is > 0 and var count)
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
