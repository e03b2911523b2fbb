namespace NirsLab.Benchmarks;

/// <summary>The large rig of the benchmarks: 128 optical channels at 25 Hz and 64 EEG channels at 1 kHz, with synthetic signals.</summary>
internal static class HybridRig
{
    private const int Pairs = 64;

    public static Montage Montage { get; } =
        new(
            [
                .. Enumerable
                    .Range(1, Pairs)
                    .Select(pair => new Optode(pair, $"S{pair}", null, new Point2(60 * (pair % 8), 50 * (pair / 8)))),
            ],
            [
                .. Enumerable
                    .Range(1, Pairs)
                    .Select(pair => new Optode(
                        pair,
                        $"D{pair}",
                        null,
                        new Point2((60 * (pair % 8)) + 30, 50 * (pair / 8))
                    )),
            ]
        );

    public static StreamInfo Light { get; } =
        new(
            "Light",
            StreamKind.Intensity,
            25,
            [
                .. Enumerable
                    .Range(0, 2 * Pairs)
                    .Select(column => new Channel(
                        new WavelengthKey(
                            new OptodePair((column / 2) + 1, (column / 2) + 1),
                            column % 2 == 0 ? 760 : 850
                        ),
                        Units.Arbitrary
                    )),
            ]
        );

    public static StreamInfo Eeg { get; } =
        new(
            "EEG",
            StreamKind.Eeg,
            1000,
            [.. Enumerable.Range(1, 64).Select(number => new Channel(new LabelKey($"E{number}"), Units.Microvolt))]
        );

    /// <summary>A pulse or an alpha rhythm, with noise.</summary>
    public static SampleBlock Block(StreamInfo stream, int firstSample, int count, Random random)
    {
        var times = new double[count];
        var channels = stream.Channels.Count;
        var values = new double[count * channels];
        for (var sample = 0; sample < count; sample++)
        {
            var seconds = times[sample] = (firstSample + sample) / stream.RateHz;
            var (level, noise) = stream.IsOptical
                ? (1 + (0.01 * Math.Sin(Math.Tau * 1.1 * seconds)), 0.002)
                : (10 * Math.Sin(Math.Tau * 10 * seconds), 30);
            for (var channel = 0; channel < channels; channel++)
            {
                values[(sample * channels) + channel] = level + (noise * (random.NextDouble() - 0.5));
            }
        }

        return new SampleBlock(times, values, channels);
    }
}
