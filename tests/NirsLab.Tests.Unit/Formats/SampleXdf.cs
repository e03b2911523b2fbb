using System.Text;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Builds an XDF file chunk by chunk.</summary>
internal sealed class SampleXdf
{
    private readonly Dictionary<int, string> _formats = [];

    public SampleXdf() =>
        Chunk(
            Tag.FileHeader,
            "<info><version>1.0</version><datetime>2024-03-09T11:30:00+0100</datetime></info>"u8.ToArray()
        );

    private enum Tag
    {
        FileHeader = 1,
        StreamHeader,
        Samples,
        ClockOffset,
        Boundary,
        StreamFooter,
    }

    public List<byte> Bytes { get; } = [.. "XDF:"u8];

    public SampleXdf Header(
        int id,
        string type,
        int channels,
        double rateHz,
        string format = "float32",
        string description = "",
        string prolog = ""
    )
    {
        _formats[id] = format;
        return Chunk(
            Tag.StreamHeader,
            [
                .. BitConverter.GetBytes(id),
                .. Encoding.UTF8.GetBytes(
                    $"<?xml version=\"1.0\"?>{prolog}<info><name>Stream {id}</name><type>{type}</type>"
                        + $"<channel_count>{channels}</channel_count>"
                        + $"<nominal_srate>{rateHz}</nominal_srate><channel_format>{format}</channel_format>"
                        + $"<desc>{description}</desc></info>"
                ),
            ]
        );
    }

    public SampleXdf Samples(int id, params (double? Stamp, object[] Values)[] samples)
    {
        List<byte> content = [.. BitConverter.GetBytes(id), sizeof(int), .. BitConverter.GetBytes(samples.Length)];
        foreach (var (stamp, values) in samples)
        {
            // A sample begins with the size of its stamp, which is 0 if it has none.
            byte[] stampBytes = stamp is null ? [0] : [sizeof(double), .. BitConverter.GetBytes(stamp.Value)];
            content.AddRange(stampBytes);
            content.AddRange(values.SelectMany(value => Encode(id, value)));
        }

        return Chunk(Tag.Samples, [.. content]);
    }

    /// <summary>Adds a sample at each stamp, to a stream of one channel that counts from 0.</summary>
    public SampleXdf Stamps(int id, IEnumerable<double> stamps) =>
        Samples(id, [.. stamps.Select((stamp, index) => ((double?)stamp, new object[] { index }))]);

    public SampleXdf Offset(int id, double time, double value) =>
        Chunk(
            Tag.ClockOffset,
            [.. BitConverter.GetBytes(id), .. BitConverter.GetBytes(time), .. BitConverter.GetBytes(value)]
        );

    public SampleXdf Boundary() => Chunk(Tag.Boundary, Convert.FromHexString("43A546DCCBF5410FB30ED5467383CBE4"));

    public SampleXdf Close()
    {
        foreach (var id in _formats.Keys)
        {
            Chunk(Tag.StreamFooter, [.. BitConverter.GetBytes(id), .. "<info/>"u8]);
        }

        return this;
    }

    public string Write(string folder)
    {
        File.WriteAllBytes(Path.Combine(folder, "sample.xdf"), [.. Bytes]);
        return Path.Combine(folder, "sample.xdf");
    }

    public Recording Read(TempFolder folder) => RecordingFiles.Read(Write(folder.Root));

    private byte[] Encode(int id, object value)
    {
        var text = Encoding.UTF8.GetBytes($"{value}");
        var number = value as double? ?? value as int? ?? 0;
        var integer = BitConverter.GetBytes((long)number);
        return _formats[id] switch
        {
            "string" => [sizeof(byte), (byte)text.Length, .. text],
            "float32" => BitConverter.GetBytes((float)number),
            "double64" => BitConverter.GetBytes(number),
            "int8" => integer[..sizeof(sbyte)],
            "int16" => integer[..sizeof(short)],
            "int32" => integer[..sizeof(int)],
            _ => integer,
        };
    }

    private SampleXdf Chunk(Tag tag, byte[] content)
    {
        Bytes.AddRange([
            sizeof(int),
            .. BitConverter.GetBytes(content.Length + sizeof(short)),
            .. BitConverter.GetBytes((short)tag),
            .. content,
        ]);
        return this;
    }
}
