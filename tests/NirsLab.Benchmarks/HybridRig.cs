using NirsLab.Storage.Sessions;

namespace NirsLab.Benchmarks;

/// <summary>
/// Describes the benchmarks' large rig, with 128 optical channels at 25 Hz and 64 EEG channels at 1 kHz, and makes its
/// synthetic signals.
/// </summary>
internal static class HybridRig
{
    private const int Pairs = 64;
    private const int Electrodes = 64;
    private const int PairsPerRow = 8;
    private const int ColumnSpacingMm = 60;
    private const int RowSpacingMm = 50;
    private const int PairDistanceMm = 30;

    private const double PulseHz = 1.1;
    private const double PulseAmplitude = 0.01;
    private const double LightNoise = 0.002;
    private const double AlphaHz = 10;
    private const double AlphaMicrovolts = 10;
    private const double EegNoiseMicrovolts = 30;

    public static Montage Montage { get; } = new(Grid('S', offsetMm: 0), Grid('D', offsetMm: PairDistanceMm));

    public static StreamInfo Light { get; } = new("Light", StreamKind.Intensity, 25, [.. LightChannels()]);

    public static StreamInfo Eeg { get; } = new("EEG", StreamKind.Eeg, 1000, [.. EegChannels()]);

    /// <summary>Returns noisy samples of a pulse for light, or of an alpha rhythm for EEG.</summary>
    public static SampleBlock Block(StreamInfo stream, int firstSample, int count, Random random)
    {
        var times = new double[count];
        var channels = stream.Channels.Count;
        var values = new double[count * channels];
        var noise = stream.IsOptical ? LightNoise : EegNoiseMicrovolts;
        for (var sample = 0; sample < count; sample++)
        {
            var seconds = (firstSample + sample) / stream.RateHz;
            times[sample] = seconds;
            var level = stream.IsOptical ? Pulse(seconds) : Alpha(seconds);
            for (var channel = 0; channel < channels; channel++)
            {
                values[(sample * channels) + channel] = level + (noise * (random.NextDouble() - 0.5));
            }
        }

        return new SampleBlock(times, values, channels);
    }

    /// <summary>Returns the header of a session that starts at the time, with the light and then the EEG.</summary>
    public static SessionHeader Header(DateTime startedUtc) => new(startedUtc, "benchmark", [Light, Eeg], Montage);

    /// <summary>Returns some whole seconds of the light and of the EEG, ready to be stored.</summary>
    public static SessionBatch Batch(int firstSecond, int seconds, Random random)
    {
        var batch = new SessionBatch();
        StreamInfo[] streams = [Light, Eeg];
        foreach (var (index, stream) in streams.Index())
        {
            var rateHz = (int)stream.RateHz;
            batch.Blocks.Add((index, Block(stream, firstSecond * rateHz, seconds * rateHz, random)));
        }

        return batch;
    }

    private static double Pulse(double seconds) => 1 + (PulseAmplitude * Math.Sin(Math.Tau * PulseHz * seconds));

    private static double Alpha(double seconds) => AlphaMicrovolts * Math.Sin(Math.Tau * AlphaHz * seconds);

    private static Optode[] Grid(char letter, int offsetMm)
    {
        var optodes = new Optode[Pairs];
        for (var number = 1; number <= Pairs; number++)
        {
            var xMm = (ColumnSpacingMm * (number % PairsPerRow)) + offsetMm;
            var yMm = RowSpacingMm * (number / PairsPerRow);
            optodes[number - 1] = new Optode(number, $"{letter}{number}", null, new Point2(xMm, yMm));
        }

        return optodes;
    }

    private static IEnumerable<Channel> LightChannels()
    {
        for (var number = 1; number <= Pairs; number++)
        {
            var pair = new OptodePair(number, number);
            yield return new Channel(new WavelengthKey(pair, 760), Units.Arbitrary);
            yield return new Channel(new WavelengthKey(pair, 850), Units.Arbitrary);
        }
    }

    private static IEnumerable<Channel> EegChannels() =>
        Enumerable.Range(1, Electrodes).Select(number => new Channel(new LabelKey($"E{number}"), Units.Microvolt));
}
