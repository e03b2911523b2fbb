namespace NirsLab.Formats.Archives;

/// <summary>A zip archive that holds one recording of any other format.</summary>
internal sealed class ZipFormat : RecordingFormat
{
    public override string Name => "zip";

    public override string Extension => ".zip";

    public override bool Recognizes(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = File.OpenRead(path);
        return (file.ReadByte(), file.ReadByte(), file.ReadByte(), file.ReadByte())
            is
                ('P', 'K', 3, 4)
                or
                ('P', 'K', 5, 6)
                or
                ('P', 'K', 7, 8);
    }

    public override Recording Read(string path, ReadOptions options)
    {
        var folder = Directory.CreateTempSubdirectory("nirslab-zip-").FullName;
        try
        {
            ZipUnpacker.Unpack(path, folder);

            // Archives within it stay shut, since each level would multiply the limit on size.
            var recording = RecordingFolder.Read(
                folder,
                [.. RecordingFiles.Formats.Where(format => format != this)],
                options
            );
            return recording with
            {
                Streams = [.. recording.Streams.Select(stream => new RecordedStream(stream.Info, stream.Samples))],
            };
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
