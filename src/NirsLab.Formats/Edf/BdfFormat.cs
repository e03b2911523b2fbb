namespace NirsLab.Formats.Edf;

/// <summary>Describes BioSemi's 24-bit form of EDF.</summary>
internal sealed class BdfFormat : RecordingFormat
{
    public override string Name => "BDF";

    public override string Extension => ".bdf";

    public override bool Recognizes(string path)
    {
        var version = FieldText.StartOf(path, EdfField.Version.Width);
        return version is [EdfHeader.BdfFirstByte, ..] && version.AsSpan(1).SequenceEqual("BIOSEMI"u8);
    }

    public override Recording Read(string path, ReadOptions options) => EdfReader.Read(path);
}
