namespace NirsLab.Formats.Xdf;

/// <summary>Describes the Extensible Data Format, in which LabRecorder stores LSL streams.</summary>
internal sealed class XdfFormat : RecordingFormat
{
    public override string Name => "XDF";

    public override string Extension => ".xdf";

    public override IReadOnlyList<string> OtherExtensions => [".xdfz", ".xdf.gz"];

    public override IReadOnlyList<string> MainExtensions => [".xdf", ".xdfz"];

    public override bool Recognizes(string path) => File.Exists(path) && new XdfBytes(path).HasSignature();

    public override Recording Read(string path, ReadOptions options) => XdfReader.Read(new XdfBytes(path), options);
}
