using NirsLab.Formats;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Writes an awkward recording for replays.</summary>
internal static class ReplayFile
{
    public const double GapStartSeconds = 12;
    public const double GapEndSeconds = 18;

    /// <summary>
    /// This lasts 30 s, with a gap, no positions, a faster aux stream that starts early, and markers far to both sides.
    /// </summary>
    public static Recording Recording { get; } =
        new(
            [
                Stream(
                    StreamKind.Intensity,
                    [new WavelengthKey(new(1, 1), 760), new WavelengthKey(new(1, 1), 850)],
                    rateHz: 8,
                    startSeconds: 0
                ),
                Stream(StreamKind.Aux, [new LabelKey("belt")], rateHz: 128, startSeconds: -0.5),
            ],
            Montage.Empty,
            [
                new(-4, 1, "before"),
                new(0, 2, "tap"),
                new(3.3, 2, "tap"),
                new(15, 0, "in the gap"),
                new(9000, 0, "after"),
            ]
        );

    public static string Write(TempFolder folder)
    {
        RecordingFiles.Write(Recording, folder.PathOf("Ada Lovelace.snirf"));
        return folder.PathOf("Ada Lovelace.snirf");
    }

    private static RecordedStream Stream(StreamKind kind, ChannelKey[] keys, int rateHz, double startSeconds)
    {
        double[] times =
        [
            .. Enumerable
                .Range(0, 30 * rateHz)
                .Select(sample => startSeconds + ((double)sample / rateHz))
                .Where(time => time is < GapStartSeconds or >= GapEndSeconds),
        ];
        double[] values =
        [
            .. Enumerable
                .Range(0, times.Length * keys.Length)
                .Select(index => index == 77 ? double.NaN : 2 + Math.Sin(index)),
        ];
        return new(
            new StreamInfo($"{kind}", kind, rateHz, [.. keys.Select(key => new Channel(key, "V"))]),
            new SampleBlock(times, values, keys.Length)
        );
    }
}
