using NirsLab.Devices.Demodulation;

namespace NirsLab.Benchmarks;

/// <summary>
/// Times the demodulation of 8 detectors at 200 kHz, each of which sees 12 lights, in blocks of 10 ms.
/// </summary>
internal static class DemodulationSpeed
{
    private const double RateHz = 200_000;
    private const int Seconds = 30;
    private const int BlockSamples = 2000;
    private const int Sources = 6;
    private const int Detectors = 8;

    public static async Task RunAsync()
    {
        var montage = new Montage(Ring(Sources, radiusMm: 8), Ring(Detectors, radiusMm: 30))
        {
            Pairs = [.. AllPairs()],
        };
        foreach (var scheme in Enum.GetValues<Scheme>())
        {
            await MeasureAsync(montage, scheme);
        }
    }

    private static async Task MeasureAsync(Montage montage, Scheme scheme)
    {
        var bench = new BenchSettings
        {
            Montage = montage,
            RateHz = RateHz,
            Demodulation = new(scheme),
        };
        var waveforms = await bench.CaptureAsync(1, default);
        var blocks = waveforms.Values.Chunk(Detectors * BlockSamples).SkipLast(1).ToList();
        var plan = bench.Plan(RateHz);
        var demodulator = new Demodulator(plan, Detectors);

        var cpuBefore = Environment.CpuUsage.TotalTime;
        var frames = 0;
        for (var block = 0; block < Seconds * RateHz / BlockSamples; block++)
        {
            var values = blocks[block % blocks.Count];
            var firstSample = (long)block * BlockSamples;
            var timed = WaveformDevice.ToBlock(new(RateHz, Detectors, values), firstSample);
            frames += demodulator.Take(timed).Count;
        }

        var coreShare = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds / Seconds;
        Console.WriteLine(
            $"{scheme} division, {plan.SlotCount} slots: {coreShare:0.0%} of a core, for {frames} frames."
        );
    }

    private static Optode[] Ring(int count, double radiusMm)
    {
        var optodes = new Optode[count];
        for (var number = 1; number <= count; number++)
        {
            var halfTurns = 2.0 * number / count;
            var position = new Point2(radiusMm * double.CosPi(halfTurns), radiusMm * double.SinPi(halfTurns));
            optodes[number - 1] = new Optode(number, "", null, position);
        }

        return optodes;
    }

    private static IEnumerable<OptodePair> AllPairs() =>
        from source in Enumerable.Range(1, Sources)
        from detector in Enumerable.Range(1, Detectors)
        select new OptodePair(source, detector);
}
