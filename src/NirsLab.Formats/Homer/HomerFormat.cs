using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

internal sealed class HomerFormat : RecordingFormat
{
    /// <summary>Our own variable, for what Homer has no place for. Other programs ignore it.</summary>
    public const string ExtrasVariable = "NirsLab";

    public override string Name => "Homer";

    public override string Extension => ".nirs";

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => HomerWriter.Write;

    public override bool Fits(IReadOnlyList<StreamInfo> streams) =>
        streams.Any(stream => stream.Kind == StreamKind.Intensity);

    public override bool Recognizes(string path) => File.Exists(path) && MatFile.Recognizes(path);

    public override Recording Read(string path, ReadOptions options) => HomerReader.Read(path, options);
}
