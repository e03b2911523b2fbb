using System.Text;
using NirsLab.Protocols.Files;
using NirsLab.Tests.Support.Samples;

namespace NirsLab.Tests.Unit.Protocols;

/// <summary>Checks that images and sounds are recognised by their content.</summary>
public sealed class MediaFileTests
{
    private static readonly Dictionary<string, byte[]> Encoded = StoredJson.Read<Dictionary<string, byte[]>>(
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Protocols", "Reference", "media.json"))
    );

    [Theory]
    [InlineData("png", "image/png")]
    [InlineData("jpg", "image/jpeg")]
    [InlineData("gif", "image/gif")]
    [InlineData("webp", "image/webp")]
    [InlineData("wav", "audio/wav")]
    [InlineData("mp3", "audio/mpeg")]
    [InlineData("ogg", "audio/ogg")]
    [InlineData("opus", "audio/ogg")]
    [InlineData("flac", "audio/flac")]
    public void What_an_encoder_wrote_is_known_by_content_and_only_as_its_own_kind(string format, string contentType)
    {
        var isImage = contentType.StartsWith("image", StringComparison.Ordinal);
        var rightKind = isImage ? MediaKind.Image : MediaKind.Sound;
        var wrongKind = isImage ? MediaKind.Sound : MediaKind.Image;

        Assert.Equal(contentType, MediaFile.Checked("misnamed.txt", Encoded[format], rightKind).ContentType);
        Assert.Contains("but this needs", Refusal(Encoded[format], wrongKind));
        Assert.All(Enumerable.Range(0, 25), length => Refusal(Encoded[format][..length], rightKind));
    }

    [Theory]
    [InlineData("png", MediaKind.Image)]
    [InlineData("jpg", MediaKind.Image)]
    [InlineData("gif", MediaKind.Image)]
    [InlineData("webp", MediaKind.Image)]
    [InlineData("wav", MediaKind.Sound)]
    public void A_file_that_was_cut_short_is_refused(string format, MediaKind kind) =>
        Assert.Contains("cut short", Refusal(Encoded[format][..^12], kind));

    [Fact]
    public void Markup_text_and_large_files_are_refused()
    {
        Assert.Contains("is not a PNG, JPEG, GIF or WebP image", Refusal(Designs.Svg, MediaKind.Image));
        Assert.Contains(
            "is not a WAV",
            Refusal(
                [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("<html>UTF-16 begins much as an MPEG frame does.</html>")],
                MediaKind.Sound
            )
        );
        Assert.Contains("larger than 10 MB", Refusal([.. Designs.Png, .. new byte[10 << 20]], MediaKind.Image));
    }

    private static string Refusal(byte[] content, MediaKind kind) =>
        Assert.Throws<InputException>(() => MediaFile.Checked("a.png", content, kind)).Message;
}
