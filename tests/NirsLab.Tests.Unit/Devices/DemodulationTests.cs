using NAudio.Wave;
using NirsLab.Devices.Demodulation;
using static NirsLab.Tests.Support.Peers.BenchRecordings;

namespace NirsLab.Tests.Unit.Devices;

/// <summary>Checks the three demodulation schemes against the optical bench's ground truth.</summary>
public sealed class DemodulationTests(ITestOutputHelper output)
{
    private static readonly BenchSettings Clean = new()
    {
        NoiseMicrovoltsPerRootHz = 0,
        Flicker = 0,
        RateHz = 16_000,
    };

    [Theory]
    [InlineData(Scheme.Frequency, 16_000, 0)]
    [InlineData(Scheme.Frequency, 44_100, 0)]
    [InlineData(Scheme.Time, 16_000, 0)]
    [InlineData(Scheme.Time, 44_100, 0.1)]
    [InlineData(Scheme.Code, 16_000, 0)]
    [InlineData(Scheme.Code, 44_100, 0)]
    public void On_the_clean_bench_levels_are_within_a_thousandth_and_crosstalk_is_under_minus_60_dB(
        Scheme scheme,
        double rateHz,
        double riseMs
    )
    {
        var bench = Clean with { Demodulation = new(scheme), RateHz = rateHz, RiseMs = riseMs };

        BenchSettings BenchFor(int seed) => seed % 2 == 0 ? bench : bench with { Montage = Probe };
        var error = Enumerable.Range(1, 6).Max(seed => BenchTrials.Errors(BenchFor(seed), seed).Max());
        var crosstalk = BenchTrials.CrosstalkDb(bench).Max();

        output.WriteLine($"{scheme} at {rateHz} Hz: error {error:G2}, crosstalk {crosstalk:0} dB.");
        Assert.InRange(error, 0, 0.001);
        Assert.InRange(crosstalk, double.NegativeInfinity, -60);
    }

    [Fact]
    public void Far_sources_share_a_slot_and_carriers_keep_clear_of_harmonics_and_mains()
    {
        var plan = new DemodulationPlan(new(), Probe, 200_000);
        var carriers = Enumerable.Range(0, 25).Select(new FrequencyDivision(4410, 24).CarrierHz).ToList();

        Assert.Equal([0, 1, 2, 3, 0, 1], plan.Lights.Select(light => light.Slot));
        Assert.All(carriers, hertz =>
            Assert.True(hertz <= 20_000 && hertz % 50 is 20 or 30 && hertz % 60 is >= 20 and <= 40, $"{hertz}")
        );
        var aliasedHarmonics = carriers.SelectMany(hertz =>
            new[] { Math.Min(2 * hertz, 44_100 - (2 * hertz)), Math.Abs(44_100 - (3 * hertz)) }
        );
        Assert.All(aliasedHarmonics, harmonic =>
            Assert.DoesNotContain(carriers, hertz => Math.Abs(hertz - harmonic) < 30)
        );
        Assert.Contains(
            "no room for 40 time slots",
            Assert.Throws<InputException>(() => new TimeDivision(1600, 40)).Message
        );
    }

    [Fact]
    public void The_exported_code_is_a_maximal_sequence_of_12_sample_chips_and_76_dark_samples()
    {
        using var drive = new WaveFileReader(
            new MemoryStream(new DemodulationPlan(new(Scheme.Code), Probe, 16_000).DriveAsWav())
        );

        var first = Enumerable.Range(0, 1600).Select(_ => drive.ReadNextSampleFrame()[0]).ToList();

        var chips = first.Chunk(12).Take(127).Select(chip => (2 * Assert.Single(chip.Distinct())) - 1).ToList();
        Assert.Equal((6, 1600), (drive.WaveFormat.Channels, drive.SampleCount));
        Assert.Equal(new float[76], first[^76..]);

        // A maximal sequence has an autocorrelation of -1 at every shift but zero.
        float AutocorrelationAt(int shift) => chips.Select((chip, index) => chip * chips[(index + shift) % 127]).Sum();
        Assert.All(Enumerable.Range(1, 126), shift => Assert.Equal(-1, AutocorrelationAt(shift)));
    }

    [Theory]
    [InlineData(Scheme.Time)]
    [InlineData(Scheme.Code)]
    public void It_follows_lights_whose_clock_runs_ahead_of_the_converters(Scheme scheme)
    {
        var settings = Clean with { Demodulation = new(scheme), Montage = Probe };
        var bench = new OpticalBench(settings, settings.CheckedPlan(), 1);

        // One dark sample of every tenth frame is missing: 62 ppm.
        const int Detectors = 3;
        var values = new List<double>();
        for (var frame = 0; frame < 200; frame++)
        {
            var missingValues = frame % 10 == 0 ? Detectors : 0;
            values.AddRange(bench.Frame(bench.Resting).Values.SkipLast(missingValues));
        }

        var block = WaveformDevice.ToBlock(new Waveforms(settings.RateHz, Detectors, [.. values]), firstSample: 0);
        var frames = new Demodulator(settings.CheckedPlan(), Detectors).Take(block);

        Assert.InRange(frames.Count, 197, 199);
        Assert.InRange(frames.Max(frame => Math.Abs((frame.Levels[0] / bench.Resting[0]) - 1)), 0, 0.001);
    }

    [Fact]
    public async Task Diagnostics_show_clipping_and_noise_and_every_scheme_worsens_with_attenuation()
    {
        var bench = new BenchSettings { Montage = Probe, RateHz = 16_000 };

        var sound = await DemodulationDiagnostics.OfAsync(bench, default);
        var clipped = await DemodulationDiagnostics.OfAsync(bench with { FullScale = 0.8 }, default);
        var dim = await DemodulationDiagnostics.OfAsync(bench with { AttenuationDb = 20 }, default);

        Assert.Equal((false, true), (sound.Detectors[0].Clips, clipped.Detectors[0].Clips));
        Assert.True(sound.Paths[0].CrosstalkDb < -60 && clipped.Paths[0].CrosstalkDb > -30);
        Assert.Equal(20, sound.Paths[0].SignalToNoiseDb - dim.Paths[0].SignalToNoiseDb, 1.0);
        Assert.All(BenchTrials.Compare(bench, default), result =>
            Assert.True(result.SignalToErrorDb[0] > result.SignalToErrorDb[3] + 20, $"{result.Scheme}")
        );
    }

    [Fact]
    public async Task A_24_bit_wav_file_gives_the_levels_that_were_recorded()
    {
        using var folder = new TempFolder();
        var bench = Clean with { Montage = Probe, Demodulation = new(Scheme.Code) };
        var wav = await WavOfAsync(folder, bench);
        await using var device = await wav.OpenAsync(default);

        var run = await DeviceRun.ReadAsync(device, speed: 1e6);
        var samples = run.Samples(0);

        Assert.InRange(samples.SampleCount, 28, 30);
        var restingLevels = new OpticalBench(bench, bench.CheckedPlan(), 1).Resting;
        Assert.All(restingLevels.Index(), level => Assert.Equal(level.Item / 4, samples[20, level.Index], 1e-5));
    }
}
