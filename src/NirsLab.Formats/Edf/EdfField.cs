namespace NirsLab.Formats.Edf;

/// <summary>Gives the place and width of each field of an EDF header, in bytes.</summary>
internal readonly record struct EdfField(int Offset, int Width)
{
    /// <summary>A number in the header has at most this many characters.</summary>
    public const int NumberWidth = 8;

    // These fields form the first part of the header.
    public static readonly EdfField Version = new(0, 8);
    public static readonly EdfField Patient = Version.Next(80);
    public static readonly EdfField Recording = Patient.Next(80);
    public static readonly EdfField StartDate = Recording.Next(8);
    public static readonly EdfField StartTime = StartDate.Next(8);
    public static readonly EdfField HeaderBytes = StartTime.Next(NumberWidth);
    public static readonly EdfField Subtype = HeaderBytes.Next(44);
    public static readonly EdfField RecordCount = Subtype.Next(NumberWidth);
    public static readonly EdfField RecordSeconds = RecordCount.Next(NumberWidth);
    public static readonly EdfField SignalCount = RecordSeconds.Next(4);

    // These fields follow. Each is stored for all signals before the next field starts. The offsets here are for a file
    // with one signal.
    public static readonly EdfField Label = new(0, 16);
    public static readonly EdfField Transducer = Label.Next(80);
    public static readonly EdfField Unit = Transducer.Next(8);
    public static readonly EdfField PhysicalMin = Unit.Next(NumberWidth);
    public static readonly EdfField PhysicalMax = PhysicalMin.Next(NumberWidth);
    public static readonly EdfField DigitalMin = PhysicalMax.Next(NumberWidth);
    public static readonly EdfField DigitalMax = DigitalMin.Next(NumberWidth);
    public static readonly EdfField Prefiltering = DigitalMax.Next(80);
    public static readonly EdfField SamplesPerRecord = Prefiltering.Next(NumberWidth);
    public static readonly EdfField SignalReserved = SamplesPerRecord.Next(32);

    public int End => Offset + Width;

    /// <summary>Reads this field from the first part of a header.</summary>
    public string Read(byte[] header) => FieldText.Decode(header.AsSpan(Offset, Width));

    /// <summary>Reads one signal's entry of this field from the signals' part of a header.</summary>
    public string Read(byte[] signalTable, int signalIndex, int signalCount) =>
        FieldText.Decode(signalTable.AsSpan((Offset * signalCount) + (signalIndex * Width), Width));

    private EdfField Next(int width) => new(End, width);
}
