namespace NirsLab.Formats.Xdf;

internal sealed class XdfFormat : RecordingFormat
{
    public override string Name => "XDF";

    public override string Extension => ".xdf";

    public override IReadOnlyList<string> OtherExtensions => [".xdfz", ".xdf.gz"];

    public override bool Recognizes(string path) => File.Exists(path) && new XdfSource(path).HasSignature();

    public override Recording Read(string path, ReadOptions options) => XdfReader.Read(new XdfSource(path), options);
}
