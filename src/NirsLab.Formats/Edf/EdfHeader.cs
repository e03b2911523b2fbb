namespace NirsLab.Formats.Edf;

/// <summary>Holds the header of an EDF or BDF file. The patient field is never decoded.</summary>
internal sealed record EdfHeader(
    int BytesPerSample,
    bool IsDiscontinuous,
    double RecordSeconds,
    int RecordCount,
    DateTime? Started,
    IReadOnlyList<EdfSignal> Signals
)
{
    /// <summary>The header has one part of this size for the file, and one for each signal.</summary>
    public const int PartBytes = 256;
    public const int EdfSampleBytes = 2;
    public const int BdfSampleBytes = 3;
    public const byte BdfFirstByte = 0xFF;

    private const int MaxSignals = 9999;
    private const int MaxSamplesPerRecord = 99_999_999;
    private const double MinRecordSeconds = 1e-7;
    private const double MaxRecordSeconds = 1e8;
    private const int SubtypeLetters = 5;

    public long RecordBytes { get; } = Signals.Sum(signal => (long)signal.SamplesPerRecord) * BytesPerSample;

    /// <summary>Reads the header from a file's start, and counts the records that are really there.</summary>
    public static EdfHeader Read(Stream file, List<string> notices)
    {
        var fixedPart = ReadBytes(file, PartBytes);
        var sampleBytes = fixedPart[0] == BdfFirstByte ? BdfSampleBytes : EdfSampleBytes;
        var signalCount = FieldText.Integer(EdfField.SignalCount.Read(fixedPart)) ?? 0;
        if (signalCount is < 1 or > MaxSignals)
        {
            throw Damaged("the number of signals");
        }

        var signals = ReadSignals(ReadBytes(file, signalCount * PartBytes), signalCount, sampleBytes);
        if (!signals.Any(signal => signal.HasSamples))
        {
            throw new InputException(
                "It holds no signal, at most annotations. Open the recording that they belong to."
            );
        }

        if (FieldText.Integer(EdfField.HeaderBytes.Read(fixedPart)) != file.Position)
        {
            notices.Add("The header misstates its own length, which was taken from the number of signals.");
        }

        var recordSeconds = FieldText.Number(EdfField.RecordSeconds.Read(fixedPart)) ?? 0;
        if (recordSeconds is < MinRecordSeconds or > MaxRecordSeconds)
        {
            throw Damaged("the duration of a record");
        }

        var subtype = EdfField.Subtype with { Width = SubtypeLetters };
        var isDiscontinuous = subtype.Read(fixedPart) is "EDF+D" or "BDF+D";
        var started = EdfStart.Read(fixedPart, notices);
        var header = new EdfHeader(sampleBytes, isDiscontinuous, recordSeconds, RecordCount: 0, started, signals);

        var claimedRecords = FieldText.Integer(EdfField.RecordCount.Read(fixedPart));
        var recordCount = CountRecords(claimedRecords, file.Length - file.Position, header.RecordBytes, notices);
        return header with { RecordCount = recordCount };
    }

    public long PositionOf(int record, EdfSignal signal) =>
        ((Signals.Count + 1L) * PartBytes) + (record * RecordBytes) + signal.Offset;

    private static List<EdfSignal> ReadSignals(byte[] table, int count, int sampleBytes)
    {
        var signals = new List<EdfSignal>();
        var offset = 0L;
        for (var index = 0; index < count; index++)
        {
            string Text(EdfField field) => field.Read(table, index, count);
            double Number(EdfField field) => FieldText.Number(Text(field)) ?? double.NaN;

            var samples = FieldText.Integer(Text(EdfField.SamplesPerRecord)) ?? -1;
            if (samples is < 0 or > MaxSamplesPerRecord)
            {
                throw Damaged($"the sample count of signal {index + 1}");
            }

            var label = ElectrodeChannels.Unpadded(Text(EdfField.Label), index + 1);
            var scale = new EdfScale(
                Number(EdfField.PhysicalMin),
                Number(EdfField.PhysicalMax),
                Number(EdfField.DigitalMin),
                Number(EdfField.DigitalMax)
            );
            var usableScale = double.IsFinite(scale.Step) ? scale : null;
            signals.Add(
                new EdfSignal(
                    index + 1,
                    label,
                    Text(EdfField.Transducer),
                    Text(EdfField.Unit),
                    samples,
                    offset,
                    usableScale
                )
            );
            offset += (long)samples * sampleBytes;
        }

        return signals;
    }

    private static int CountRecords(int? claimedRecords, long dataBytes, long recordBytes, List<string> notices)
    {
        var (wholeRecords, leftoverBytes) = Math.DivRem(dataBytes, recordBytes);
        if (wholeRecords == 0)
        {
            throw new InputException("It is cut short before the end of its first record. Copy or export it again.");
        }

        if (claimedRecords > wholeRecords)
        {
            notices.Add(
                $"The file is cut short: {wholeRecords} of its {claimedRecords} records are whole, and were read."
            );
        }
        else if (claimedRecords != wholeRecords)
        {
            var cause = claimedRecords > 0 ? $"counts only {claimedRecords} records" : "does not count the records";
            var ending = leftoverBytes > 0 ? "; the next is cut short" : "";
            notices.Add(
                $"The header {cause}, as when a recording is not closed. "
                    + $"The {wholeRecords} whole records were read{ending}."
            );
        }
        else if (leftoverBytes > 0)
        {
            notices.Add($"The {leftoverBytes} bytes after the last record were skipped.");
        }

        return SampleFile.SampleCount(wholeRecords);
    }

    private static byte[] ReadBytes(Stream file, int count)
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
}
