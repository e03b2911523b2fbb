namespace NirsLab.Formats.BrainVision;

/// <summary>Describes BrainVision recordings, each of which is a header, a data file and a marker file.</summary>
internal sealed class BrainVisionFormat : RecordingFormat
{
    public override string Name => "BrainVision";

    public override string Extension => ".vhdr";

    public override IReadOnlyList<string> OtherExtensions => [".vmrk", ".eeg"];

    public override bool Recognizes(string path)
    {
        if (BrainVisionFiles.IsHeader(path) || BrainVisionFiles.IsMarkerFile(path))
        {
            return true;
        }

        if (!File.Exists(path) || !path.EndsWith(".eeg", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        // The data file has no signature. It is accepted if no other format recognises it, so that the error message
        // can ask for its header.
        return BrainVisionFiles.HeaderOf(path) is not null
            || !RecordingFiles.Formats.Any(other => other != this && other.Recognizes(path));
    }

    public override IEnumerable<string> PartsOf(string path, IEnumerable<string> neighbours)
    {
        if (BrainVisionFiles.HeaderOf(path) is not { } header)
        {
            return [];
        }

        var files = BrainVisionFiles.AllOf(header);
        return neighbours.Where(file => files.Contains(Path.GetFullPath(file)));
    }

    public override Recording Read(string path, ReadOptions options)
    {
        var headerPath = BrainVisionFiles.HeaderOf(path);
        if (headerPath is null)
        {
            throw new InputException(
                "Its BrainVision header (.vhdr) is not beside it. Bring the .vhdr, .eeg and .vmrk files together."
            );
        }

        return BrainVisionReader.Read(headerPath);
    }
}
