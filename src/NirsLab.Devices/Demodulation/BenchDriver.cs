namespace NirsLab.Devices.Demodulation;

/// <summary>Describes the simulated optical bench.</summary>
internal sealed class BenchDriver : DeviceDriver<BenchSettings>
{
    public override string Name => "bench";

    public override string Title => "Simulated optical bench";

    public override DriverKind Kind => DriverKind.Simulated;

    public override DeviceSettings Starter => new BenchSettings();

    public override bool OffersDemodulation => true;

    public override IReadOnlyList<DescribedField> Fields =>
        [
            Field("Sample rate (Hz)", bench => bench.RateHz, (bench, hz) => bench with { RateHz = hz }),
            Field("Attenuation (dB)", bench => bench.AttenuationDb, (bench, db) => bench with { AttenuationDb = db }),
            Field("Ambient light (V)", bench => bench.Ambient, (bench, volts) => bench with { Ambient = volts }),
            Field("Flicker (V)", bench => bench.Flicker, (bench, volts) => bench with { Flicker = volts }),
            Field("Mains", bench => bench.MainsHz, (bench, hz) => bench with { MainsHz = hz }) with
            {
                Choices = [50, 60],
                ChoiceSuffix = " Hz",
            },
            Field(
                "Noise (µV/√Hz)",
                bench => bench.NoiseMicrovoltsPerRootHz,
                (bench, noise) => bench with { NoiseMicrovoltsPerRootHz = noise }
            ),
            Field("Time constant (ms)", bench => bench.RiseMs, (bench, ms) => bench with { RiseMs = ms }),
        ];
}
