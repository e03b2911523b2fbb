using NirsLab.Devices.Simulator;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Sets up a simulated optical bench: the simulated subject under lights that follow the plan's drive. Levels are in
/// volts.
/// </summary>
public sealed record BenchSettings : WaveformSettings
{
    private const double MaxSettingValue = 1e6;

    public BenchSettings()
    {
        Demodulation = new DemodulationSettings();
        FullScale = 10;
    }

    public double RateHz { get; init; } = 32_000;

    public double AttenuationDb { get; init; }

    /// <summary>This is the steady level of the room's light, in volts.</summary>
    public double Ambient { get; init; } = 0.5;

    /// <summary>This is the amplitude of the room lamps' ripple, at twice the mains frequency.</summary>
    public double Flicker { get; init; } = 0.005;

    public double MainsHz { get; init; } = 50;

    public double NoiseMicrovoltsPerRootHz { get; init; } = 20;

    /// <summary>This is the detector's time constant.</summary>
    public double RiseMs { get; init; }

    private Cap Cap => Montage is null ? Cap.Standard : Cap.Of(Montage);

    public override DemodulationPlan Plan(double rateHz)
    {
        var cap = Cap;
        var montage = cap.Montage with { Pairs = [.. cap.Paths.Select(path => path.Pair)] };
        return new DemodulationPlan(Demodulation ?? new DemodulationSettings(), montage, rateHz);
    }

    public override Task<IDevice> OpenAsync(CancellationToken cancellation) => Task.Run(Open, CancellationToken.None);

    public override Task<Waveforms> CaptureAsync(double seconds, CancellationToken cancellation) =>
        Task.Run(() => CaptureAtRest(seconds), cancellation);

    /// <summary>Returns the demodulation plan, or throws if the bench cannot be simulated as it is set.</summary>
    internal DemodulationPlan CheckedPlan()
    {
        double[] amounts = [AttenuationDb, Ambient, Flicker, MainsHz, NoiseMicrovoltsPerRootHz, RiseMs];
        if (!amounts.All(amount => amount is >= 0 and <= MaxSettingValue) || FullScale <= 0)
        {
            throw new InputException("None of the bench's settings can be negative.");
        }

        if (Demodulation is { FirstWavelengthNm: not 760 } or { SecondWavelengthNm: not 850 })
        {
            throw new InputException("The simulated subject is lit at 760 and 850 nm.");
        }

        return Plan(RateHz);
    }

    private IDevice Open()
    {
        var plan = CheckedPlan();
        var router = new DemodulatingRouter(plan, plan.Montage.Detectors.Count, FullScale);
        return new WaveformDevice("Optical bench", router, context => SimulateFrames(plan, context));
    }

    private Waveforms CaptureAtRest(double seconds)
    {
        var bench = new OpticalBench(this, CheckedPlan(), seed: 1);
        var frameCount = (int)(seconds * DemodulationPlan.FrameRateHz);
        var values = new List<double>();
        for (var frame = 0; frame < frameCount; frame++)
        {
            values.AddRange(bench.Frame(bench.Resting).Values);
        }

        return new Waveforms(RateHz, Cap.Montage.Detectors.Count, [.. values]);
    }

    private IEnumerable<Waveforms> SimulateFrames(DemodulationPlan plan, DeviceContext context)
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
            var levels = subject.SampleUntil(subject.NextSampleSeconds).Values;
            yield return bench.Frame(levels);
        }
    }
}
