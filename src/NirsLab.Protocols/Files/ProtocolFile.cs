using System.Text;
using System.Text.Json;
using NirsLab.Protocols.Design;

namespace NirsLab.Protocols.Files;

/// <summary>
/// Reads and writes a protocol as one file: its stored JSON, with a further property that holds its images and sounds.
/// </summary>
public sealed record ProtocolFile(Protocol Design, IReadOnlyList<MediaFile> Media)
{
    public const int SizeLimitMegabytes = 100;
    public const int SizeLimitBytes = SizeLimitMegabytes << 20;

    /// <summary>
    /// This limits all media of one protocol, so that they fit in a file after Base64 has added a third.
    /// </summary>
    public const int MediaLimitMegabytes = 64;

    private const string VersionProperty = "formatVersion";
    private const string MediaProperty = "media";

    public static void CheckSize(string name, long bytes)
    {
        if (bytes is 0 or > SizeLimitBytes)
        {
            throw new InputException(
                bytes == 0 ? $"{name} is empty." : $"{name} is larger than {SizeLimitMegabytes} MB."
            );
        }
    }

    public static ProtocolFile Read(string path)
    {
        try
        {
            CheckSize(path, new FileInfo(path).Length);
            return Read(path, File.ReadAllBytes(path));
        }
        catch (Exception error) when (FileErrors.IsAboutFile(error))
        {
            throw DiskException.OrInput($"{path} cannot be read. {FileErrors.Describe(path, error)}", error);
        }
    }

    /// <summary>Gives a valid protocol with all its media, or says which field is wrong.</summary>
    public static ProtocolFile Read(string name, byte[] content)
    {
        CheckSize(name, content.Length);
        try
        {
            using var document = JsonDocument.Parse(Decode(content));
            return Read(document.RootElement);
        }
        catch (DecoderFallbackException error)
        {
            throw new InputException($"{name} is not a protocol file: it is not text in UTF-8 or UTF-16.", error);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} is not a protocol file, or it is cut short: {JsonShape.DescribeBreak(error)}",
                error
            );
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}", error);
        }
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = StoredJson.Options.Encoder,
        };
        using (var writer = new Utf8JsonWriter(bytes, options))
        {
            writer.WriteStartObject();
            var properties = JsonSerializer.SerializeToElement(Design, StoredJson.Options).EnumerateObject();
            var versionFirst = properties.OrderBy(property => property.Name != VersionProperty);
            foreach (var property in versionFirst)
            {
                property.WriteTo(writer);
            }

            writer.WritePropertyName(MediaProperty);
            JsonSerializer.Serialize(
                writer,
                Media.Select(file => new Embedded(file.Hash, file.Content.ToArray())),
                StoredJson.Options
            );
            writer.WriteEndObject();
        }

        return bytes.ToArray();
    }

    // Notepad and PowerShell write byte-order marks and UTF-16. JSON starts with an ASCII character, so a zero among
    // the first two bytes means UTF-16.
    private static string Decode(byte[] content)
    {
        Encoding encoding = content switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => new UnicodeEncoding(
                bigEndian: false,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            [0xFE, 0xFF, ..] or [0, not 0, ..] => new UnicodeEncoding(
                bigEndian: true,
                byteOrderMark: false,
                throwOnInvalidBytes: true
            ),
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true),
        };
        return encoding.GetString(content).TrimStart('\uFEFF');
    }

    private static ProtocolFile Read(JsonElement root)
    {
        CheckVersion(root);
        var design = JsonShape.Read<Protocol>(root, path: "", ignored: MediaProperty);
        design.Check();
        var embedded = root.TryGetProperty(MediaProperty, out var media)
            ? JsonShape.Read<IReadOnlyList<Embedded>>(media, MediaProperty)
            : [];
        var distinctUses = MediaUse.In(design).DistinctBy(use => (use.Media.Hash, use.Kind));
        return new ProtocolFile(design, [.. distinctUses.Select(use => Unpack(use, embedded))]);
    }

    // The version is checked ahead of everything else, since a newer file is likely to hold fields that would be
    // refused as unknown.
    private static void CheckVersion(JsonElement root)
    {
        if (
            root.ValueKind != JsonValueKind.Object
            || !JsonShape.Properties(root, path: "").TryGetValue(VersionProperty, out var given)
        )
        {
            throw new InputException($"{VersionProperty}: it is missing, so this is not a NirsLab protocol.");
        }

        var version = JsonShape.Read<int>(given, VersionProperty);
        if (version < 1)
        {
            throw new InputException($"{VersionProperty}: it must be at least 1.");
        }

        if (version > Protocol.CurrentFormatVersion)
        {
            throw new InputException(
                $"{VersionProperty}: {version} is from a newer NirsLab; "
                    + $"this one reads up to {Protocol.CurrentFormatVersion}. Update NirsLab."
            );
        }
    }

    private static MediaFile Unpack(MediaUse use, IReadOnlyList<Embedded> embedded)
    {
        var name = $"{use.Field}: {use.Media.Name}";
        var entry = embedded.FirstOrDefault(candidate => candidate.Hash == use.Media.Hash);
        if (entry is null)
        {
            throw new InputException($"{name} is not among the file's media.");
        }

        var file = MediaFile.Checked(name, entry.Data, use.Kind);
        if (file.Hash != entry.Hash)
        {
            throw new InputException($"{name} does not match its hash, so it was changed or damaged.");
        }

        return file;
    }

    /// <summary>Holds one image or sound as the file stores it.</summary>
    private sealed record Embedded(string Hash, byte[] Data);
}
