using System.Buffers.Binary;

namespace NirsLab.Protocols.Files;

/// <summary>Tells formats by their content. Only those that cannot hold a script are known, which leaves out SVG.</summary>
internal static class MediaFormats
{
    private static ReadOnlySpan<byte> PngStart => [0x89, 0x50, 0x4E, 0x47, 0x0D, 0x0A, 0x1A, 0x0A];

    private static ReadOnlySpan<byte> JpegStart => [0xFF, 0xD8, 0xFF];

    private static ReadOnlySpan<byte> JpegScan => [0xFF, 0xDA];

    private static ReadOnlySpan<byte> JpegEnd => [0xFF, 0xD9];

    /// <summary>Nothing is decoded, so "whole" means that the parts which the format needs are there.</summary>
    public static (string ContentType, bool IsWhole)? Recognise(ReadOnlySpan<byte> content) =>
        content switch
        {
            _ when content.StartsWith(PngStart) => (
                "image/png",
                Has(content, 12, "IHDR"u8) && Follows(content, "IDAT"u8, "IEND"u8)
            ),
            _ when content.StartsWith(JpegStart) => (
                "image/jpeg",
                content.LastIndexOf(JpegScan) is > 0 and var scan && content[scan..].IndexOf(JpegEnd) > 0
            ),
            _ when content.StartsWith("GIF87a"u8) || content.StartsWith("GIF89a"u8) => (
                "image/gif",
                content.TrimEnd((byte)0) is { Length: > 25 } gif && gif[^1] == 0x3B
            ),
            _ when IsRiff(content, "WEBP"u8) => (
                "image/webp",
                Has(content, 12, "VP8"u8) && RiffLength(content) <= content.Length
            ),
            _ when IsRiff(content, "WAVE"u8) => ("audio/wav", IsWholeWave(content)),
            _ when content.StartsWith("OggS"u8) && HoldsAudio(content[..Math.Min(content.Length, 300)]) => (
                "audio/ogg",
                content.Count("OggS"u8) > 2
            ),
            _ when AfterTag(content) is var sound && sound.StartsWith("fLaC"u8) => ("audio/flac", sound.Length > 42),
            _ when AfterTag(content) is var sound && IsLayerThreeFrame(sound) => ("audio/mpeg", HasSecondFrame(sound)),
            _ => null,
        };

    private static bool Has(ReadOnlySpan<byte> content, int offset, ReadOnlySpan<byte> mark) =>
        content.Length >= offset && content[offset..].StartsWith(mark);

    private static bool Follows(ReadOnlySpan<byte> content, ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        content.IndexOf(first) is >= 0 and var place && content[place..].IndexOf(second) > 0;

    private static bool IsRiff(ReadOnlySpan<byte> content, ReadOnlySpan<byte> form) =>
        content.StartsWith("RIFF"u8) && Has(content, 8, form);

    private static long RiffLength(ReadOnlySpan<byte> content) =>
        8L + BinaryPrimitives.ReadUInt32LittleEndian(content[4..]);

    // A recorder that wrote to a pipe leaves about 2 or 4 GB as the length, and some count the eight-byte header in it.
    private static bool IsWholeWave(ReadOnlySpan<byte> content) =>
        content.Length > 44
        && Follows(content, "fmt "u8, "data"u8)
        && (RiffLength(content) <= content.Length + 8 || RiffLength(content) >= 0x7FFF0000);

    private static bool HoldsAudio(ReadOnlySpan<byte> page) =>
        page.IndexOf("\u0001vorbis"u8) > 0 || page.IndexOf("OpusHead"u8) > 0 || page.IndexOf("\u007FFLAC"u8) > 0;

    /// <summary>Skips an ID3 tag, whose length is written seven bits to a byte, and its padding.</summary>
    private static ReadOnlySpan<byte> AfterTag(ReadOnlySpan<byte> content)
    {
        if (content.Length < 10 || !content.StartsWith("ID3"u8))
        {
            return content;
        }

        var footer = (content[5] & 0x10) == 0 ? 0 : 10;
        var length = 10 + footer + ((content[6] << 21) | (content[7] << 14) | (content[8] << 7) | content[9]);
        return content[Math.Min(length, content.Length)..].TrimStart((byte)0);
    }

    private static bool IsLayerThreeFrame(ReadOnlySpan<byte> sound) =>
        sound is [0xFF, var kind, var rates, _, ..]
        && (kind & 0xE6) == 0xE2
        && (kind & 0x18) != 0x08
        && rates >> 4 is not (0 or 15)
        && (rates & 0x0C) != 0x0C;

    // Four bytes of header could be chance; the next frame starting where this one ends is not.
    private static bool HasSecondFrame(ReadOnlySpan<byte> sound)
    {
        var version = (sound[1] >> 3) & 3;
        ReadOnlySpan<int> kilobits =
            version == 3
                ? [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]
                : [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
        ReadOnlySpan<int> ratesHz = [44_100, 48_000, 32_000];
        var rateHz =
            ratesHz[(sound[2] >> 2) & 3]
            / (
                version == 3 ? 1
                : version == 2 ? 2
                : 4
            );
        var length =
            ((version == 3 ? 144_000 : 72_000) * kilobits[(sound[2] >> 4) - 1] / rateHz) + ((sound[2] >> 1) & 1);
        return sound.Length > length && IsLayerThreeFrame(sound[length..]);
    }
}
