namespace NirsLab.Formats.Edf;

/// <summary>Describes the European Data Format, and its extension EDF+.</summary>
internal sealed class EdfFormat : RecordingFormat
{
    public override string Name => "EDF";

    public override string Extension => ".edf";

    public override IReadOnlyList<string> OtherExtensions => [".rec"];

    public override Func<Recording, Stream, IReadOnlyList<string>> Writer => EdfWriter.Write;

    public override string WrittenContents => "Every stream and marker, rounded to 16 bits";

    public override bool Recognizes(string path)
    {
        var start = FieldText.StartOf(path, EdfField.StartDate.End);
        var startsWithZero = start is [(byte)'0', (byte)' ' or (byte)'\0', ..];
        var hasVersion = startsWithZero && start.Length >= EdfField.Version.End && EdfField.Version.Read(start) == "0";

        // A table of numbers can start with the same "0", but has no date such as 31.12.99 in that place.
        var date = start.Skip(EdfField.StartDate.Offset).Select(letter => (char)letter).ToArray();
        var hasDate = date is [_, _, '.', _, _, '.', _, _];
        return hasVersion && (hasDate || path.EndsWith(Extension, StringComparison.OrdinalIgnoreCase));
    }

    public override Recording Read(string path, ReadOptions options) => EdfReader.Read(path);
}
