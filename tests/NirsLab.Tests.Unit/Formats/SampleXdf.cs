using System.Text;
using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Formats;

/// <summary>Builds an XDF file chunk by chunk.</summary>
internal sealed class SampleXdf
{
    private readonly Dictionary<int, string> _formats = [];

    public SampleXdf() =>
        Chunk(1, "<info><version>1.0</version><datetime>2024-03-09T11:30:00+0100</datetime></info>"u8.ToArray());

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
            2,
            [
                .. BitConverter.GetBytes(id),
                .. Encoding.UTF8.GetBytes(
                    $"<?xml version=\"1.0\"?>{prolog}<info><name>Stream {id}</name><type>{type}</type><channel_count>{channels}</channel_count>"
                        + $"<nominal_srate>{rateHz}</nominal_srate><channel_format>{format}</channel_format><desc>{description}</desc></info>"
                ),
            ]
        );
    }

    public SampleXdf Samples(int id, params (double? Stamp, object[] Values)[] samples) =>
        Chunk(
            3,
            [
                .. BitConverter.GetBytes(id),
                4,
                .. BitConverter.GetBytes(samples.Length),
                .. samples.SelectMany(sample =>
                    (sample.Stamp is { } stamp ? [8, .. BitConverter.GetBytes(stamp)] : new byte[1]).Concat(
                        sample.Values.SelectMany(value => Encode(id, value))
                    )
                ),
            ]
        );

    /// <summary>Samples of one channel that counts from 0.</summary>
    public SampleXdf Stamps(int id, IEnumerable<double> stamps) =>
        Samples(id, [.. stamps.Select((stamp, index) => ((double?)stamp, new object[] { index }))]);

    public SampleXdf Offset(int id, double time, double value) =>
        Chunk(4, [.. BitConverter.GetBytes(id), .. BitConverter.GetBytes(time), .. BitConverter.GetBytes(value)]);

    public SampleXdf Boundary() => Chunk(5, Convert.FromHexString("43A546DCCBF5410FB30ED5467383CBE4"));

    public SampleXdf Close() =>
        _formats.Keys.Aggregate(this, (_, id) => Chunk(6, [.. BitConverter.GetBytes(id), .. "<info/>"u8]));

    public string Write(string folder)
    {
        File.WriteAllBytes(Path.Combine(folder, "sample.xdf"), [.. Bytes]);
        return Path.Combine(folder, "sample.xdf");
    }

    public Recording Read(TempFolder folder) => RecordingFiles.Read(Write(folder.Root));

    private byte[] Encode(int id, object value) =>
        (_formats[id], value as double? ?? value as int? ?? 0) switch
        {
            ("string", _) => [1, (byte)Encoding.UTF8.GetByteCount($"{value}"), .. Encoding.UTF8.GetBytes($"{value}")],
            ("float32", var number) => BitConverter.GetBytes((float)number),
            ("double64", var number) => BitConverter.GetBytes(number),
            (var format, var number) => BitConverter.GetBytes((long)number)[
                ..(
                    format switch
                    {
                        "int8" => 1,
                        "int16" => 2,
                        "int32" => 4,
                        _ => 8,
                    }
                )
            ],
        };

    private SampleXdf Chunk(short tag, byte[] content)
    {
        Bytes.AddRange([4, .. BitConverter.GetBytes(content.Length + 2), .. BitConverter.GetBytes(tag), .. content]);
        return this;
    }
}
