using System.Buffers.Binary;
using System.Xml;
using System.Xml.Linq;

namespace NirsLab.Formats.Xdf;

/// <summary>One stream of the file: its header, its time stamps, and where its values are.</summary>
internal sealed class XdfStream(XElement info, int channelCount, string format, int valueBytes)
{
    private const int MostChannels = 1 << 20;
    private const int MostDepth = 32;

    public string Name { get; } = Field(info, "name") is { Length: > 0 } name ? name : "Stream";

    /// <summary>In upper case.</summary>
    public string Type { get; } = Field(info, "type").ToUpperInvariant();

    /// <summary>0 for an irregular stream.</summary>
    public double NominalRateHz { get; } =
        FieldText.Number(Field(info, "nominal_srate")) is { } rate and > 1e-9 and < 1e9 ? rate : 0;

    public XElement? Description { get; } = info.Element("desc");

    public int ChannelCount => channelCount;

    /// <summary>0 for strings.</summary>
    public int ValueBytes => valueBytes;

    /// <summary>Some instruments declare no rate for what is plainly a signal.</summary>
    public bool IsMarkers => ValueBytes == 0 || (NominalRateHz == 0 && Type is not ("EEG" or "NIRS" or "FNIRS"));

    /// <summary>On the sender's clock; NaN where the file leaves one out.</summary>
    public List<double> Stamps { get; } = [];

    /// <summary>The samples that follow a damaged stretch, whose stamps cannot be deduced from those before.</summary>
    public HashSet<int> AfterDamage { get; } = [];

    public List<string> Labels { get; } = [];

    public List<(long Position, int Count)> Chunks { get; } = [];

    public List<(double Time, double Value)> ClockOffsets { get; } = [];

    public bool HasFooter { get; set; }

    /// <summary>Null if the header does not say how to read the samples.</summary>
    public static XdfStream? Parse(string xml)
    {
        if (
            Xml(xml) is not { } info
            || FieldText.Integer(Field(info, "channel_count")) is not ({ } count and >= 0 and <= MostChannels)
        )
        {
            return null;
        }

        var format = Field(info, "channel_format").ToLowerInvariant();
        int? bytes = format switch
        {
            "string" => 0,
            "int8" => 1,
            "int16" => 2,
            "int32" or "float32" => 4,
            "int64" or "double64" => 8,
            _ => null,
        };
        return bytes is null ? null : new XdfStream(info, count, format, bytes.Value);
    }

    /// <summary>Null for what is not XML, is nested absurdly deep, or has a DTD, which could name other files or expand without bound.</summary>
    public static XElement? Xml(string xml)
    {
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(xml),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false }
            );
        try
        {
            using var trial = Open();
            while (trial.Read())
            {
                if (trial.Depth > MostDepth)
                {
                    return null;
                }
            }

            using var reader = Open();
            return XElement.Load(reader);
        }
        catch (Exception exception) when (exception is XmlException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The text of the first child with one of the names, in any letter case; empty if there is none.</summary>
    public static string Field(XElement? parent, params string[] names) =>
        parent
            ?.Elements()
            .FirstOrDefault(child => names.Contains(child.Name.LocalName, StringComparer.OrdinalIgnoreCase))
            ?.Value.Trim()
        ?? "";

    public double Value(ReadOnlySpan<byte> bytes) =>
        valueBytes switch
        {
            1 => (sbyte)bytes[0],
            2 => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            4 => format[0] == 'i'
                ? BinaryPrimitives.ReadInt32LittleEndian(bytes)
                : (double)BinaryPrimitives.ReadSingleLittleEndian(bytes),
            _ => format[0] == 'i'
                ? BinaryPrimitives.ReadInt64LittleEndian(bytes)
                : BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        };

    /// <summary>A value as a marker's label, with the digits of its own type.</summary>
    public string Label(ReadOnlySpan<byte> bytes) =>
        format switch
        {
            "int64" => FormattableString.Invariant($"{BinaryPrimitives.ReadInt64LittleEndian(bytes)}"),
            "float32" => FormattableString.Invariant($"{(float)Value(bytes)}"),
            _ => FormattableString.Invariant($"{Value(bytes)}"),
        };

    /// <summary>Reads the values of all channels from the file again, a block at a time.</summary>
    public IEnumerable<double[]> Rows(XdfSource source)
    {
        using var file = source.OpenForward();
        var row = new byte[Math.Max(1 << 12, channelCount * valueBytes)];
        var position = 0L;
        var left = Stamps.Count;
        void Take(int count)
        {
            position +=
                file.ReadAtLeast(row.AsSpan(0, count), count, throwOnEndOfStream: false) == count
                    ? count
                    : throw SampleFile.Changed();
        }

        var values = Array.Empty<double>();
        var filled = 0;
        foreach (var chunk in Chunks)
        {
            position = file.CanSeek ? file.Seek(chunk.Position, SeekOrigin.Begin) : position;
            while (position < chunk.Position)
            {
                Take((int)Math.Min(row.Length, chunk.Position - position));
            }

            for (var sample = 0; sample < chunk.Count; sample++, left--)
            {
                values =
                    filled == 0
                        ? new double[Math.Clamp(RecordedStream.ValuesPerBlock / channelCount, 1, left) * channelCount]
                        : values;
                Take(1);
                Take(row[0]);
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
