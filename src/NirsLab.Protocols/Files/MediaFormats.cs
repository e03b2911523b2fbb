using System.Buffers.Binary;

namespace NirsLab.Protocols.Files;

/// <summary>
/// Recognises image and sound formats by their content. SVG is left out on purpose, since it can hold a script.
/// </summary>
internal static class MediaFormats
{
    // The name of the first chunk is at this offset in both PNG and RIFF files.
    private const int FirstChunkOffset = 12;
    private const int RiffHeaderBytes = 8;
    private const long MinPipedRiffLength = 0x7FFF0000;
    private const int Id3HeaderBytes = 10;
    private const byte Id3HasFooterFlag = 0x10;
    private const byte GifTrailer = 0x3B;
    private const int GifHeaderBytes = 25;
    private const int FlacHeaderBytes = 42;
    private const int WaveHeaderBytes = 44;
    private const int OggFirstPageBytes = 300;
    private const int Mpeg1 = 3;
    private const int Mpeg2 = 2;

    private static ReadOnlySpan<byte> PngStart => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    private static ReadOnlySpan<byte> JpegStart => [0xFF, 0xD8, 0xFF];

    private static ReadOnlySpan<byte> JpegScan => [0xFF, 0xDA];

    private static ReadOnlySpan<byte> JpegEnd => [0xFF, 0xD9];

    /// <summary>
    /// Returns the content's type, or null if it is none of the known ones. Nothing is decoded, so "whole" means that
    /// the parts which the format needs are there.
    /// </summary>
    public static (string ContentType, bool IsWhole)? Recognise(ReadOnlySpan<byte> content)
    {
        if (content.StartsWith(PngStart))
        {
            return ("image/png", Has(content, FirstChunkOffset, "IHDR"u8) && Follows(content, "IDAT"u8, "IEND"u8));
        }

        if (content.StartsWith(JpegStart))
        {
            var lastScan = content.LastIndexOf(JpegScan);
            return ("image/jpeg", lastScan > 0 && content[lastScan..].IndexOf(JpegEnd) > 0);
        }

        if (content.StartsWith("GIF87a"u8) || content.StartsWith("GIF89a"u8))
        {
            var unpadded = content.TrimEnd((byte)0);
            return ("image/gif", unpadded.Length > GifHeaderBytes && unpadded[^1] == GifTrailer);
        }

        if (IsRiff(content, "WEBP"u8))
        {
            return ("image/webp", Has(content, FirstChunkOffset, "VP8"u8) && RiffLength(content) <= content.Length);
        }

        if (IsRiff(content, "WAVE"u8))
        {
            return ("audio/wav", IsWholeWave(content));
        }

        if (content.StartsWith("OggS"u8) && HoldsAudio(content[..Math.Min(content.Length, OggFirstPageBytes)]))
        {
            // The first two pages hold only headers.
            return ("audio/ogg", content.Count("OggS"u8) > 2);
        }

        var sound = SkipId3Tag(content);
        if (sound.StartsWith("fLaC"u8))
        {
            return ("audio/flac", sound.Length > FlacHeaderBytes);
        }

        return IsLayerThreeFrame(sound) ? ("audio/mpeg", HasSecondFrame(sound)) : null;
    }

    private static bool Has(ReadOnlySpan<byte> content, int offset, ReadOnlySpan<byte> mark) =>
        content.Length >= offset && content[offset..].StartsWith(mark);

    private static bool Follows(ReadOnlySpan<byte> content, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        var place = content.IndexOf(first);
        return place >= 0 && content[place..].IndexOf(second) > 0;
    }

    private static bool IsRiff(ReadOnlySpan<byte> content, ReadOnlySpan<byte> form) =>
        content.StartsWith("RIFF"u8) && Has(content, RiffHeaderBytes, form);

    private static long RiffLength(ReadOnlySpan<byte> content) =>
        (long)RiffHeaderBytes + BinaryPrimitives.ReadUInt32LittleEndian(content[4..]);

    // A recorder that wrote to a pipe leaves about 2 or 4 GB as the length, and some count the eight-byte header in it.
    private static bool IsWholeWave(ReadOnlySpan<byte> content) =>
        content.Length > WaveHeaderBytes
        && Follows(content, "fmt "u8, "data"u8)
        && (RiffLength(content) <= content.Length + RiffHeaderBytes || RiffLength(content) >= MinPipedRiffLength);

    private static bool HoldsAudio(ReadOnlySpan<byte> page) =>
        page.IndexOf("\u0001vorbis"u8) > 0 || page.IndexOf("OpusHead"u8) > 0 || page.IndexOf("\u007FFLAC"u8) > 0;

    /// <summary>Skips an ID3 tag, whose length is written seven bits to a byte, and its padding.</summary>
    private static ReadOnlySpan<byte> SkipId3Tag(ReadOnlySpan<byte> content)
    {
        if (content.Length < Id3HeaderBytes || !content.StartsWith("ID3"u8))
        {
            return content;
        }

        var flags = content[5];
        var footerBytes = (flags & Id3HasFooterFlag) == 0 ? 0 : Id3HeaderBytes;
        var bodyBytes = (content[6] << 21) | (content[7] << 14) | (content[8] << 7) | content[9];
        var length = Id3HeaderBytes + footerBytes + bodyBytes;
        return content[Math.Min(length, content.Length)..].TrimStart((byte)0);
    }

    private static bool IsLayerThreeFrame(ReadOnlySpan<byte> sound)
    {
        if (sound is not [0xFF, var kind, var rates, _, ..])
        {
            return false;
        }

        var hasSyncAndLayerThree = (kind & 0xE6) == 0xE2;
        var hasKnownVersion = (kind & 0x18) != 0x08;
        var hasKnownBitRate = (rates >> 4) is not (0 or 15);
        var hasKnownSampleRate = (rates & 0x0C) != 0x0C;
        return hasSyncAndLayerThree && hasKnownVersion && hasKnownBitRate && hasKnownSampleRate;
    }

    // Any data may look like one MP3 header by chance, so a second frame must start where the first one ends.
    private static bool HasSecondFrame(ReadOnlySpan<byte> sound)
    {
        var version = (sound[1] >> 3) & 3;
        ReadOnlySpan<int> kilobits =
            version == Mpeg1
                ? [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
                : [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
        ReadOnlySpan<int> ratesHz = [44_100, 48_000, 32_000];
        var rateDivisor = version switch
        {
            Mpeg1 => 1,
            Mpeg2 => 2,
            _ => 4,
        };
        var rateHz = ratesHz[(sound[2] >> 2) & 3] / rateDivisor;
        var bitsPerSecond = 1000 * kilobits[(sound[2] >> 4) - 1];
        var samplesPerFrame = version == Mpeg1 ? 1152 : 576;
        var paddingBytes = (sound[2] >> 1) & 1;
        var length = (samplesPerFrame / 8 * bitsPerSecond / rateHz) + paddingBytes;
        return sound.Length > length && IsLayerThreeFrame(sound[length..]);
    }
}
