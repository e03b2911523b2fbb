using System.Security.Cryptography;

namespace NirsLab.Protocols.Files;

/// <summary>Says whether an upload is seen or heard.</summary>
public enum MediaKind
{
    Image,
    Sound,
}

/// <summary>Holds the content of an image or sound, checked to be what it is used as.</summary>
public sealed class MediaFile
{
    public const int SizeLimitMegabytes = 10;
    public const int SizeLimitBytes = SizeLimitMegabytes << 20;

    private MediaFile(byte[] content, string contentType)
    {
        Content = content;
        ContentType = contentType;
        Hash = Convert.ToHexStringLower(SHA256.HashData(content));
    }

    public ReadOnlyMemory<byte> Content { get; }

    public string ContentType { get; }

    public string Hash { get; }

    public static string FormatsOf(MediaKind kind) =>
        kind == MediaKind.Image ? "PNG, JPEG, GIF or WebP" : "WAV, MP3, Ogg or FLAC";

    public static MediaKind KindOf(string contentType) =>
        contentType.StartsWith("image/", StringComparison.Ordinal) ? MediaKind.Image : MediaKind.Sound;

    public static void CheckSize(string name, long bytes)
    {
        if (bytes is 0 or > SizeLimitBytes)
        {
            throw new InputException(
                bytes == 0 ? $"{name} is empty." : $"{name} is larger than {SizeLimitMegabytes} MB."
            );
        }
    }

    /// <summary>Returns the file, or throws if its content is not a whole file of the wanted kind.</summary>
    /// <param name="name">The file's name, for messages. The format is recognised from the content alone.</param>
    public static MediaFile Checked(string name, byte[] content, MediaKind kind)
    {
        CheckSize(name, content.Length);
        if (MediaFormats.Recognise(content) is not { } format)
        {
            throw new InputException($"{name} is not {Wanted(kind)}, whatever its name says.");
        }

        if (KindOf(format.ContentType) != kind)
        {
            var actual = kind == MediaKind.Image ? "a sound" : "an image";
            throw new InputException($"{name} is {actual}, but this needs {Wanted(kind)}.");
        }

        if (!format.IsWhole)
        {
            throw new InputException($"{name} is damaged or cut short. Save it again from the program that made it.");
        }

        return new MediaFile(content, format.ContentType);
    }

    private static string Wanted(MediaKind kind)
    {
        var noun = kind == MediaKind.Image ? "image" : "sound";
        return $"a {FormatsOf(kind)} {noun}";
    }
}
