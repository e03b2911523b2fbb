namespace NirsLab.Formats.Nirx;

/// <summary>
/// Describes the set of files that NIRStar or Aurora writes for one recording. Reading any one of them reads all.
/// </summary>
internal sealed class NirxFormat : RecordingFormat
{
    public override string Name => "NIRx";

    public override string Extension => ".hdr";

    public override IReadOnlyList<string> OtherExtensions => [".wl1", ".wl2"];

    public override IReadOnlyList<string> MainExtensions => [".wl1"];

    public override bool HasTablesBeside => true;

    public override bool IsNamedFor(string path) => HasExtension(path) || NirxFiles.HeaderBeside(path) is not null;

    public override bool Recognizes(string path) =>
        File.Exists(path)
        && (
            NirxHeader.Recognizes(path)
            || NirxFiles.HeaderBeside(path) is not null
            || (HasExtension(path) && WavelengthFile.Recognizes(path))
        );

    /// <summary>
    /// Returns the recording's other files. For a header these include the copies that the software also saves as
    /// <c>.snirf</c>, <c>.nirs</c> and <c>.zip</c>.
    /// </summary>
    public override IEnumerable<string> PartsOf(string path, IEnumerable<string> neighbours)
    {
        bool IsSignalFile(string other) =>
            HasExtension(other) && !other.EndsWith(Extension, StringComparison.OrdinalIgnoreCase);

        var candidates = NirxHeader.Recognizes(path) ? neighbours : neighbours.Where(IsSignalFile);
        return new NirxFiles(path).Among(candidates);
    }

    public override Recording Read(string path, ReadOptions options)
    {
        var header = NirxHeader.Recognizes(path) ? path : NirxFiles.HeaderBeside(path);
        if (header is null)
        {
            throw new InputException(
                "Its NIRx header (.hdr) is missing or damaged. Give the recording's whole folder, or a zip of it."
            );
        }

        return NirxReader.Read(new NirxFiles(header), options);
    }
}
