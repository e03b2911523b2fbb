using NirsLab.Devices.Simulator;

namespace NirsLab.Devices.Demodulation;

/// <summary>A simulated optical bench: the simulated subject under lights that follow the plan's drive. Levels are in volts.</summary>
public sealed record BenchSettings : WaveformSettings
{
    public BenchSettings()
    {
        Demodulation = new DemodulationSettings();
        FullScale = 10;
    }

    public double RateHz { get; init; } = 32_000;

    public double AttenuationDb { get; init; }

    public double Ambient { get; init; } = 0.5;

    /// <summary>The amplitude of the room lamps' ripple, at twice the mains frequency.</summary>
    public double Flicker { get; init; } = 0.005;

    public double MainsHz { get; init; } = 50;

    public double NoiseMicrovoltsPerRootHz { get; init; } = 20;

    /// <summary>The detector's time constant.</summary>
    public double RiseMs { get; init; }

    private Cap Cap => Montage is null ? Cap.Standard : Cap.Of(Montage);

    public override DemodulationPlan Plan(double rateHz) =>
        new(Demodulation ?? new(), Cap.Montage with { Pairs = [.. Cap.Paths.Select(path => path.Pair)] }, rateHz);

    internal override Task<IDevice> OpenAsync(CancellationToken cancellation) =>
        Task.Run<IDevice>(
            () =>
            {
                var plan = CheckedPlan();
                return new WaveformDevice(
                    "Optical bench",
                    new DemodulatingRouter(plan, plan.Montage.Detectors.Count, FullScale),
                    context => Frames(plan, context)
                );
            },
            CancellationToken.None
        );

    internal override Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation) =>
        Task.Run(
            () =>
            {
                var bench = new OpticalBench(this, CheckedPlan(), seed: 1);
                return new Waveforms(
                    RateHz,
                    Cap.Montage.Detectors.Count,
                    [
                        .. Enumerable
                            .Range(0, (int)(seconds * DemodulationPlan.FrameRateHz))
                            .SelectMany(_ => bench.Frame(bench.Resting).Values),
                    ]
                );
            },
            cancellation
        );

    internal DemodulationPlan CheckedPlan()
    {
        if (
            !Array.TrueForAll([AttenuationDb, Ambient, Flicker, MainsHz, NoiseMicrovoltsPerRootHz, RiseMs], amount =>
                amount is >= 0 and <= 1e6
            )
            || FullScale <= 0
        )
        {
            throw new InputException("None of the bench's settings can be negative.");
        }

        if (Demodulation is { FirstWavelengthNm: not 760 } or { SecondWavelengthNm: not 850 })
        {
            throw new InputException("The simulated subject is lit at 760 and 850 nm.");
        }

        return Plan(RateHz);
    }

    private IEnumerable<Waveforms> Frames(DemodulationPlan plan, DeviceContext context)
    {
        var bench = new OpticalBench(this, plan, context.Seed);
        var subject = new SimulatedSubject(
            Cap,
            DemodulationPlan.FrameRateHz,
            context.Seed,
            new Attention(context.Seed, context.TaskAt).TaskAt
        );
        while (true)
        {
            yield return bench.Frame(subject.SampleUntil(subject.NextSampleSeconds).Values);
        }
    }
}
