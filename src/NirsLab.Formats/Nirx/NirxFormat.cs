namespace NirsLab.Formats.Nirx;

/// <summary>The set of files that NIRStar or Aurora writes for one recording. Any one of them stands for all.</summary>
internal sealed class NirxFormat : RecordingFormat
{
    public override string Name => "NIRx";

    public override string Extension => ".hdr";

    public override IReadOnlyList<string> OtherExtensions => [".wl1", ".wl2"];

    public override bool IsNamedFor(string path) => HasExtension(path) || NirxFiles.HeaderBeside(path) is not null;

    public override bool Recognizes(string path) =>
        File.Exists(path)
        && (
            NirxHeader.Recognizes(path)
            || NirxFiles.HeaderBeside(path) is not null
            || (HasExtension(path) && WavelengthFile.Recognizes(path))
        );

    /// <summary>The software also saves each recording as <c>.snirf</c>, <c>.nirs</c> and <c>.zip</c>.</summary>
    public override IEnumerable<string> PartsOf(string path, IEnumerable<string> neighbours) =>
        new NirxFiles(path).Among(
            NirxHeader.Recognizes(path)
                ? neighbours
                : neighbours.Where(other =>
                    HasExtension(other) && !other.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)
                )
        );

    public override Recording Read(string path, ReadOptions options)
    {
        var header = NirxHeader.Recognizes(path)
            ? path
            : NirxFiles.HeaderBeside(path)
                ?? throw new InputException(
                    "Its NIRx header (.hdr) is missing or damaged. Give the recording's whole folder, or a zip of it."
                );
        return NirxReader.Read(new NirxFiles(header), options);
    }
}
