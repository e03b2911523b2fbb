using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>Describes Homer's <c>.nirs</c> files, which are MATLAB files with agreed variables.</summary>
internal sealed class HomerFormat : RecordingFormat
{
    /// <summary>
    /// NirsLab stores in this variable whatever Homer's variables cannot hold. Other programs ignore it.
    /// </summary>
    public const string ExtrasVariable = "NirsLab";

    public override string Name => "Homer";

    public override string Extension => ".nirs";

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => HomerWriter.Write;

    public override string WrittenContents => "Light intensity, markers and positions, for Homer";

    public override bool CanWrite(IReadOnlyList<StreamInfo> streams) =>
        streams.Any(stream => stream.Kind == StreamKind.Intensity);

    public override bool Recognizes(string path) => File.Exists(path) && MatFile.Recognizes(path);

    public override Recording Read(string path, ReadOptions options) => HomerReader.Read(path, options);
}
