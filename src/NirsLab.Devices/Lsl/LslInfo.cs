using System.Globalization;
using System.Net;
using System.Xml;
using System.Xml.Linq;
using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Lsl;

/// <summary>Holds an LSL stream's description.</summary>
/// <param name="RateHz">The sample rate, or 0 for an irregular stream.</param>
public sealed record LslInfo(string Name, string Type, int ChannelCount, string Format, double RateHz, string SourceId)
{
    private static readonly Dictionary<string, BinaryValue> NumberLayouts = new()
    {
        ["float32"] = new(ValueKind.Real, 4),
        ["double64"] = new(ValueKind.Real, 8),
        ["int8"] = new(ValueKind.SignedInteger, 1),
        ["int16"] = new(ValueKind.SignedInteger, 2),
        ["int32"] = new(ValueKind.SignedInteger, 4),
        ["int64"] = new(ValueKind.SignedInteger, 8),
    };

    public string Hostname { get; internal init; } = Environment.MachineName;

    /// <summary>
    /// This is true for a stream of markers: one that holds text, has a marker type, or is irregular and neither EEG
    /// nor NIRS.
    /// </summary>
    public bool IsMarkers =>
        Value is null
        || Type.StartsWith("Marker", StringComparison.OrdinalIgnoreCase)
        || (RateHz == 0 && Type.ToUpperInvariant() is not ("EEG" or "NIRS" or "FNIRS"));

    internal string Uid { get; init; } = Guid.NewGuid().ToString();

    internal string SessionId { get; init; } = "default";

    internal double Version { get; init; } = 1.1;

    internal double CreatedAt { get; init; } = HostClock.NowSeconds;

    internal IPAddress Address { get; init; } = IPAddress.Loopback;

    internal int DataPort { get; init; }

    internal int ServicePort { get; init; }

    internal XElement Description { get; init; } = new("desc", "");

    /// <summary>This is the layout of one number, or null for a stream of text.</summary>
    internal BinaryValue? Value => NumberLayouts.TryGetValue(Format, out var value) ? value : null;

    /// <summary>Reads a stream's XML description.</summary>
    /// <exception cref="InvalidDataException">The text is not a valid description of a stream.</exception>
    internal static LslInfo Parse(string xml)
    {
        XElement info;
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(xml.TrimEnd('\0')),
                new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false }
            );
            info = XElement.Load(reader);
        }
        catch (XmlException)
        {
            throw new InvalidDataException("its description is no XML");
        }

        string Text(string name) => info.Element(name)?.Value.Trim() ?? "";
        double Number(string name, double min, double max)
        {
            var isNumber = double.TryParse(Text(name), CultureInfo.InvariantCulture, out var number);
            var isInRange = number >= min && number <= max;
            if (!isNumber || !isInRange)
            {
                throw new InvalidDataException($"its {name} is not a number from {min} to {max}");
            }

            return number;
        }
        var format = Text("channel_format");
        if (format != "string" && !NumberLayouts.ContainsKey(format))
        {
            throw new InvalidDataException("its channel_format is unknown");
        }

        return new LslInfo(
            Text("name"),
            Text("type"),
            (int)Number("channel_count", 1, Link.MaxChannels),
            Text("channel_format"),
            Number("nominal_srate", 0, 1e7),
            Text("source_id")
        )
        {
            Hostname = Text("hostname"),
            Uid = Text("uid"),
            SessionId = Text("session_id"),
            Version = Number("version", 0, 1000),
            CreatedAt = Number("created_at", double.MinValue, double.MaxValue),
            DataPort = (int)Number("v4data_port", 1, ushort.MaxValue),
            ServicePort = (int)Number("v4service_port", 1, ushort.MaxValue),
            Description = info.Element("desc") ?? new XElement("desc", ""),
        };
    }

    internal XElement ToElement(bool isFull = true) =>
        new(
            "info",
            new XElement("name", Name),
            new XElement("type", Type),
            new XElement("channel_count", ChannelCount),
            new XElement("channel_format", Format),
            new XElement("source_id", SourceId),
            new XElement("nominal_srate", RateHz),
            new XElement("version", Version),
            new XElement("created_at", CreatedAt),
            new XElement("uid", Uid),
            new XElement("session_id", SessionId),
            new XElement("hostname", Hostname),
            new XElement("v4address", ""),
            new XElement("v4data_port", DataPort),
            new XElement("v4service_port", ServicePort),
            new XElement("v6address", ""),
            new XElement("v6data_port", 0),
            new XElement("v6service_port", 0),
            isFull ? new XElement(Description) : new XElement("desc", "")
        );

    internal string ToXml(bool isFull) =>
        $"<?xml version=\"1.0\"?>\n{ToElement(isFull).ToString(SaveOptions.DisableFormatting)}";

    /// <summary>Returns the two samples that open a feed, by which the receiver checks the encoding.</summary>
    internal IEnumerable<LslSample> TestSamples() => [TestSample(pattern: 4), TestSample(pattern: 2)];

    private LslSample TestSample(int pattern)
    {
        const double Stamp = 123456.789;
        var values = Enumerable.Range(0, ChannelCount).Select(channel => TestValue(channel, pattern));
        if (Value is null)
        {
            return new LslSample(Stamp, Numbers: [], [.. values.Select(value => $"{value}")]);
        }

        return new LslSample(Stamp, [.. values.Select(value => (double)value)], Texts: []);
    }

    /// <summary>
    /// Returns liblsl's test value. Each format adds a constant that the next narrower format could not hold.
    /// </summary>
    private long TestValue(int channel, int pattern)
    {
        var magnitude = Format switch
        {
            "float32" => channel + pattern,
            "double64" => channel + pattern + 16777217L,
            "int8" => (channel + pattern + 1) % sbyte.MaxValue,
            "int16" => (channel + pattern + 257) % short.MaxValue,
            "int32" => channel + pattern + 65537,
            "int64" => channel + pattern + 2147483649L,
            _ => channel + 10,
        };
        return channel % 2 == 0 ? magnitude : -magnitude;
    }
}
