using System.Buffers.Binary;
using System.Xml.Linq;
using static NirsLab.Formats.Xdf.XdfXml;

namespace NirsLab.Formats.Xdf;

/// <summary>Holds one stream of the file: its header, its time stamps, and where its values are.</summary>
internal sealed class XdfStream(XElement info, int channelCount, string format, int valueBytes)
{
    private const int MaxChannels = 1 << 20;
    private const double MinRateHz = 1e-9;
    private const double MaxRateHz = 1e9;
    private const int MinRowBufferBytes = 1 << 12;

    private readonly bool _isInteger = format.StartsWith("int", StringComparison.Ordinal);

    public string Name { get; } = Field(info, "name") is { Length: > 0 } name ? name : "Stream";

    /// <summary>Gets the content type, such as EEG, in upper case.</summary>
    public string Type { get; } = Field(info, "type").ToUpperInvariant();

    /// <summary>Gets the declared rate, which is 0 for an irregular stream.</summary>
    public double NominalRateHz { get; } =
        FieldText.Number(Field(info, "nominal_srate")) is { } rate && IsUsableRate(rate) ? rate : 0;

    public XElement? Description { get; } = info.Element("desc");

    public int ChannelCount => channelCount;

    /// <summary>Gets the size of one value, which is 0 for strings.</summary>
    public int ValueBytes => valueBytes;

    public bool IsText => valueBytes == 0;

    /// <summary>
    /// Gets whether the samples are events. The content type is checked too, since some instruments declare no rate for
    /// an EEG or NIRS signal.
    /// </summary>
    public bool IsMarkers => IsText || (NominalRateHz == 0 && Type is not ("EEG" or "NIRS" or "FNIRS"));

    /// <summary>Gets the times on the sender's clock, with NaN where the file leaves one out.</summary>
    public List<double> Stamps { get; } = [];

    /// <summary>
    /// Gets the samples that follow a damaged stretch, whose stamps cannot be deduced from earlier ones.
    /// </summary>
    public HashSet<int> AfterDamage { get; } = [];

    public List<string> Labels { get; } = [];

    public List<(long Position, int Count)> Chunks { get; } = [];

    public List<ClockOffset> ClockOffsets { get; } = [];

    public bool HasFooter { get; set; }

    /// <summary>Returns whether a rate is within the range that any instrument could have.</summary>
    public static bool IsUsableRate(double rateHz) => rateHz is > MinRateHz and < MaxRateHz;

    /// <summary>Parses a stream's header, and returns null if it does not say how to read the samples.</summary>
    public static XdfStream? Parse(string xml)
    {
        var info = XdfXml.Parse(xml);
        var count = FieldText.Integer(Field(info, "channel_count"));
        var format = Field(info, "channel_format").ToLowerInvariant();
        int? bytes = format switch
        {
            "string" => 0,
            "int8" => sizeof(sbyte),
            "int16" => sizeof(short),
            "int32" or "float32" => sizeof(int),
            "int64" or "double64" => sizeof(long),
            _ => null,
        };
        if (info is null || bytes is null || count is not (>= 0 and <= MaxChannels))
        {
            return null;
        }

        return new XdfStream(info, count.Value, format, bytes.Value);
    }

    /// <summary>
    /// Returns the elements that describe the channels. There may be more or fewer than the stream has channels.
    /// </summary>
    public List<XElement> ChannelElements() => Description?.Element("channels")?.Elements("channel").ToList() ?? [];

    /// <summary>Decodes one value.</summary>
    public double Value(ReadOnlySpan<byte> bytes) =>
        valueBytes switch
        {
            sizeof(sbyte) => (sbyte)bytes[0],
            sizeof(short) => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            sizeof(int) when _isInteger => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            sizeof(float) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            sizeof(long) when _isInteger => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        };

    /// <summary>Returns a value as a marker's label, with the digits of its stored type.</summary>
    public string Label(ReadOnlySpan<byte> bytes) =>
        format switch
        {
            "int64" => FormattableString.Invariant($"{BinaryPrimitives.ReadInt64LittleEndian(bytes)}"),
            "float32" => FormattableString.Invariant($"{(float)Value(bytes)}"),
            _ => FormattableString.Invariant($"{Value(bytes)}"),
        };

    /// <summary>Reads the values of all channels from the file again, a block at a time.</summary>
    public IEnumerable<double[]> Rows(XdfBytes fileBytes)
    {
        using var file = fileBytes.OpenForward();
        var row = new byte[Math.Max(MinRowBufferBytes, channelCount * valueBytes)];
        var position = 0L;
        var remainingSamples = Stamps.Count;
        void Take(int count)
        {
            if (file.ReadAtLeast(row.AsSpan(0, count), count, throwOnEndOfStream: false) < count)
            {
                throw SampleFile.Changed();
            }

            position += count;
        }

        var values = Array.Empty<double>();
        var filled = 0;
        foreach (var chunk in Chunks)
        {
            if (file.CanSeek)
            {
                position = file.Seek(chunk.Position, SeekOrigin.Begin);
            }

            while (position < chunk.Position)
            {
                Take((int)Math.Min(row.Length, chunk.Position - position));
            }

            for (var sample = 0; sample < chunk.Count; sample++, remainingSamples--)
            {
                if (filled == 0)
                {
                    var blockSamples = Math.Clamp(RecordedStream.ValuesPerBlock / channelCount, 1, remainingSamples);
                    values = new double[blockSamples * channelCount];
                }

                // A sample is the size of its stamp, then the stamp, then the values.
                Take(1);
                var stampBytes = row[0];
                Take(stampBytes);
                Take(channelCount * valueBytes);
                for (var channel = 0; channel < channelCount; channel++)
                {
                    values[filled++] = Value(row.AsSpan(channel * valueBytes));
                }

                if (filled == values.Length)
                {
                    yield return values;
                    filled = 0;
                }
            }
        }
    }
}
