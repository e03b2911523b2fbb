namespace NirsLab.Formats.Edf;

internal sealed class EdfFormat : RecordingFormat
{
    public override string Name => "EDF";

    public override string Extension => ".edf";

    public override IReadOnlyList<string> OtherExtensions => [".rec"];

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => EdfWriter.Write;

    // A table of numbers can start with the same "0", but has no date in that place.
    public override bool Recognizes(string path) =>
        FieldText.StartOf(path, 176) is var start
        && start is [(byte)'0', (byte)' ' or 0, ..]
        && start.Length >= 8
        && FieldText.Decode(start.AsSpan(0, 8)) == "0"
        && (
            path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)
            || (start.Length == 176 && start[170] == '.' && start[173] == '.')
        );

    public override Recording Read(string path, ReadOptions options) => EdfReader.Read(path);
}

/// <summary>BioSemi's 24-bit form of EDF.</summary>
internal sealed class BdfFormat : RecordingFormat
{
    public override string Name => "BDF";

    public override string Extension => ".bdf";

    public override bool Recognizes(string path) =>
        FieldText.StartOf(path, 8) is [0xFF, .. var rest] && rest.AsSpan().SequenceEqual("BIOSEMI"u8);

    public override Recording Read(string path, ReadOptions options) => EdfReader.Read(path);
}
