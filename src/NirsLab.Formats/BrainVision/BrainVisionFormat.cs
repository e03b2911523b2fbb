namespace NirsLab.Formats.BrainVision;

internal sealed class BrainVisionFormat : RecordingFormat
{
    public override string Name => "BrainVision";

    public override string Extension => ".vhdr";

    public override IReadOnlyList<string> OtherExtensions => [".vmrk", ".eeg"];

    // The data file has no signature. One that no other format knows is taken, so that the refusal can ask for its header.
    public override bool Recognizes(string path) =>
        BrainVisionFiles.IsHeader(path)
        || BrainVisionFiles.IsMarkerFile(path)
        || (
            File.Exists(path)
            && path.EndsWith(".eeg", StringComparison.OrdinalIgnoreCase)
            && (
                BrainVisionFiles.HeaderOf(path) is not null
                || !RecordingFiles.Formats.Any(other => other != this && other.Recognizes(path))
            )
        );

    public override IEnumerable<string> PartsOf(string path, IEnumerable<string> neighbours) =>
        BrainVisionFiles.HeaderOf(path) is { } header && BrainVisionFiles.AllOf(header) is var files
            ? neighbours.Where(file => files.Contains(Path.GetFullPath(file)))
            : [];

    public override Recording Read(string path, ReadOptions options) =>
        BrainVisionReader.Read(
            BrainVisionFiles.HeaderOf(path)
                ?? throw new InputException(
                    "Its BrainVision header (.vhdr) is not beside it. Bring the .vhdr, .eeg and .vmrk files together."
                )
        );
}
