namespace NirsLab.Formats.Archives;

/// <summary>Reads a zip archive that holds one recording of any other format.</summary>
internal sealed class ZipFormat : RecordingFormat
{
    private const int SignatureBytes = 4;

    public override string Name => "zip";

    public override string Extension => ".zip";

    public override bool YieldsToOtherFormats => true;

    // An archive starts with an entry, with the end record if it is empty, or with the mark of a split archive.
    private static ReadOnlySpan<byte> EntrySignature => "PK\x03\x04"u8;

    private static ReadOnlySpan<byte> EndSignature => "PK\x05\x06"u8;

    private static ReadOnlySpan<byte> SplitSignature => "PK\x07\x08"u8;

    public override bool Recognizes(string path)
    {
        ReadOnlySpan<byte> start = FieldText.StartOf(path, SignatureBytes);
        return start.SequenceEqual(EntrySignature)
            || start.SequenceEqual(EndSignature)
            || start.SequenceEqual(SplitSignature);
    }

    public override Recording Read(string path, ReadOptions options)
    {
        var folder = Directory.CreateTempSubdirectory("nirslab-zip-").FullName;
        try
        {
            ZipUnpacker.Unpack(path, folder);

            // Nested archives are not opened, since each level would multiply the limit on size.
            var otherFormats = RecordingFiles.Formats.Where(format => format != this).ToList();
            var recording = RecordingFolder.Read(folder, otherFormats, options);

            // The unpacked files are about to be deleted, so every stream is loaded now.
            var loaded = recording.Streams.Select(stream => new RecordedStream(stream.Info, stream.Samples));
            return recording with { Streams = [.. loaded] };
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
