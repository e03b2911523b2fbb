namespace NirsLab.Formats.Snirf;

/// <summary>Describes the Shared Near Infrared Spectroscopy Format, which is stored as HDF5.</summary>
internal sealed class SnirfFormat : RecordingFormat
{
    public override string Name => "SNIRF";

    public override string Extension => ".snirf";

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => SnirfWriter.Write;

    public override string WrittenContents => "Every stream, marker and position, unchanged";

    public override void WarmUpWriter() => SnirfWriter.WarmUp();

    public override bool CanWrite(IReadOnlyList<StreamInfo> streams) => streams.Any(stream => stream.IsOptical);

    public override bool Recognizes(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var stream = File.OpenRead(path);
        return Hdf5Superblock.DeclaredLength(stream) is not null;
    }

    public override Recording Read(string path, ReadOptions options) => SnirfReader.Read(path, options);
}
