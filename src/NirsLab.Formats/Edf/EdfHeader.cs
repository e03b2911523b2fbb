using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Edf;

/// <param name="Offset">Of its first byte within a record.</param>
/// <param name="Scale">Null where the header's ranges give none.</param>
internal sealed record EdfSignal(
    int Number,
    string Label,
    string Transducer,
    string Unit,
    int SamplesPerRecord,
    long Offset,
    EdfScale? Scale
)
{
    public bool IsAnnotations => Label.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";
}

/// <summary>The header of an EDF or BDF file. The patient field is never decoded.</summary>
internal sealed partial record EdfHeader(
    int BytesPerSample,
    bool IsDiscontinuous,
    double RecordSeconds,
    int RecordCount,
    DateTime? Started,
    IReadOnlyList<EdfSignal> Signals
)
{
    public const int PartBytes = 256;

    public long RecordBytes { get; } = Signals.Sum(signal => (long)signal.SamplesPerRecord) * BytesPerSample;

    public static EdfHeader Read(Stream file, List<string> notices)
    {
        var main = Take(file, PartBytes);
        string Field(int start, int length) => FieldText.Decode(main.AsSpan(start, length));

        var width = main[0] == 0xFF ? 3 : 2;
        if (FieldText.Integer(Field(252, 4)) is not ({ } number and > 0 and <= 9999))
        {
            throw Damaged("the number of signals");
        }

        var count = number;
        var signals = ReadSignals(Take(file, count * PartBytes), count, width);
        if (!signals.Any(signal => !signal.IsAnnotations && signal.SamplesPerRecord > 0))
        {
            throw new InputException(
                "It holds no signal, at most annotations. Open the recording that they belong to."
            );
        }

        if (FieldText.Integer(Field(184, 8)) != file.Position)
        {
            notices.Add("The header misstates its own length, which was taken from the number of signals.");
        }

        if (FieldText.Number(Field(244, 8)) is not ({ } duration and >= 1e-7 and <= 1e8))
        {
            throw Damaged("the duration of a record");
        }

        var seconds = duration;
        var header = new EdfHeader(
            width,
            Field(192, 5) is "EDF+D" or "BDF+D",
            seconds,
            0,
            StartOf(Field(88, 80), Field(168, 8), Field(176, 8), notices),
            signals
        );
        return header with
        {
            RecordCount = CountRecords(
                FieldText.Integer(Field(236, 8)),
                file.Length - file.Position,
                header.RecordBytes,
                notices
            ),
        };
    }

    public long PositionOf(int record, EdfSignal signal) =>
        ((Signals.Count + 1L) * PartBytes) + (record * RecordBytes) + signal.Offset;

    private static List<EdfSignal> ReadSignals(byte[] table, int count, int width)
    {
        var signals = new List<EdfSignal>();
        var offset = 0L;
        for (var index = 0; index < count; index++)
        {
            // Each field is stored for all signals before the next field.
            string Field(int start, int length) =>
                FieldText.Decode(table.AsSpan((start * count) + (index * length), length));
            double? Number(int start) => FieldText.Number(Field(start, 8));

            if (FieldText.Integer(Field(216, 8)) is not ({ } number and >= 0 and < 100_000_000))
            {
                throw Damaged($"the sample count of signal {index + 1}");
            }

            var samples = number;
            var scale =
                (Number(104), Number(112), Number(120), Number(128))
                    is ({ } low, { } high, { } digitalLow, { } digitalHigh)
                && new EdfScale(low, high, digitalLow, digitalHigh) is var found
                && double.IsFinite(found.Step)
                    ? found
                    : null;
            signals.Add(
                new EdfSignal(
                    index + 1,
                    ElectrodeChannels.Unpadded(Field(0, 16), index + 1),
                    Field(16, 80),
                    Field(96, 8),
                    samples,
                    offset,
                    scale
                )
            );
            offset += (long)samples * width;
        }

        return signals;
    }

    private static int CountRecords(int? claimed, long dataBytes, long recordBytes, List<string> notices)
    {
        var (whole, rest) = Math.DivRem(dataBytes, recordBytes);
        if (whole == 0)
        {
            throw new InputException("It is cut short before the end of its first record. Copy or export it again.");
        }

        if (claimed > whole)
        {
            notices.Add($"The file is cut short: {whole} of its {claimed} records are whole, and were read.");
        }
        else if (claimed != whole)
        {
            var cause = claimed > 0 ? $"counts only {claimed} records" : "does not count the records";
            notices.Add(
                $"The header {cause}, as when a recording is not closed. The {whole} whole records were read{(rest > 0 ? "; the next is cut short" : "")}."
            );
        }
        else if (rest > 0)
        {
            notices.Add($"The {rest} bytes after the last record were skipped.");
        }

        return SampleFile.SampleCount(whole);
    }

    private static DateTime? StartOf(string recordingField, string date, string time, List<string> notices)
    {
        var words = recordingField.Split(' ');
        if (words is ["Startdate", "X", ..])
        {
            return null;
        }

        // The short date's years run from 1985 to 2084. EDF+ gives the whole year as well.
        var day =
            words is ["Startdate", var full, ..]
            && DateTime.TryParseExact(
                full,
                "d-MMM-yyyy",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var parsed
            )
                ? (parsed.Day, parsed.Month, parsed.Year)
            : Parts(date) is var (dd, mm, yy) ? (dd, mm, yy + (yy < 85 ? 2000 : 1900))
            : default;
        if (
            day is (>= 1, >= 1 and <= 12, >= 1900 and < 9000)
            && day.Item1 <= DateTime.DaysInMonth(day.Item3, day.Item2)
            && Parts(time) is (< 24, < 60, < 60) clock
        )
        {
            return new DateTime(
                day.Item3,
                day.Item2,
                day.Item1,
                clock.Item1,
                clock.Item2,
                clock.Item3,
                DateTimeKind.Utc
            );
        }

        notices.Add("The start date or time cannot be read, and was skipped.");
        return null;
    }

    private static (int, int, int)? Parts(string text) =>
        ThreeNumbers().Match(text) is { Success: true, Groups: var parts }
            ? (
                FieldText.Integer(parts[1].Value)!.Value,
                FieldText.Integer(parts[2].Value)!.Value,
                FieldText.Integer(parts[3].Value)!.Value
            )
            : null;

    private static byte[] Take(Stream file, int count)
    {
        if (file.Length - file.Position < count)
        {
            throw new InputException("It is cut short within its header. Copy or export it again.");
        }

        var bytes = new byte[count];
        file.ReadExactly(bytes);
        return bytes;
    }

    private static InputException Damaged(string field) =>
        new($"Its header is damaged: {field} is not a usable number. Copy or export it again.");

    [GeneratedRegex("^([0-9]{1,2})[^0-9]+([0-9]{1,2})[^0-9]+([0-9]{1,2})$")]
    private static partial Regex ThreeNumbers();
}
