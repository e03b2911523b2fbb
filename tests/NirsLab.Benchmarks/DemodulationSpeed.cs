using NirsLab.Devices.Demodulation;

namespace NirsLab.Benchmarks;

/// <summary>8 detectors at 200 kHz, each of which sees 12 lights, in blocks of 10 ms.</summary>
internal static class DemodulationSpeed
{
    private const double RateHz = 200_000;
    private const int Seconds = 30,
        BlockSamples = 2000;

    public static async Task RunAsync()
    {
        static Optode[] Ring(int count, double radiusMm) =>
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(index => new Optode(
                        index,
                        "",
                        null,
                        new(radiusMm * double.CosPi(2.0 * index / count), radiusMm * double.SinPi(2.0 * index / count))
                    )),
            ];
        var montage = new Montage(Ring(6, 8), Ring(8, 30))
        {
            Pairs =
            [
                .. Enumerable
                    .Range(1, 6)
                    .SelectMany(source => Enumerable.Range(1, 8).Select(detector => new OptodePair(source, detector))),
            ],
        };
        foreach (var scheme in Enum.GetValues<Scheme>())
        {
            var bench = new BenchSettings
            {
                Montage = montage,
                RateHz = RateHz,
                Demodulation = new(scheme),
            };
            var blocks = (await bench.CaptureAsync(1, default)).Values.Chunk(8 * BlockSamples).SkipLast(1).ToList();
            var demodulator = new Demodulator(bench.Plan(RateHz), 8);
            var cpu = Environment.CpuUsage.TotalTime;
            var frames = 0;
            for (var block = 0; block < Seconds * RateHz / BlockSamples; block++)
            {
                frames += demodulator
                    .Take(
                        WaveformDevice.Timed(new(RateHz, 8, blocks[block % blocks.Count]), (long)block * BlockSamples)
                    )
                    .Count;
            }

            Console.WriteLine(
                $"{scheme} division, {bench.Plan(RateHz).SlotCount} slots: "
                    + $"{(Environment.CpuUsage.TotalTime - cpu).TotalSeconds / Seconds:0.0%} of a core, for "
                    + $"{frames} frames."
            );
        }
    }
}
