using MathNet.Numerics.Statistics;
using NirsLab.Signal;
using NirsLab.Signal.Spectra;

namespace NirsLab.Devices.Demodulation;

/// <param name="SignalToNoiseDb">Its level over its spread from one frame to the next.</param>
/// <param name="CrosstalkDb">On the bench, how much of another light's change shows in it. Elsewhere the level in the slot that is never lit, over its own.</param>
public sealed record PathDiagnostics(WavelengthKey Key, double Level, double SignalToNoiseDb, double CrosstalkDb);

public sealed record DetectorDiagnostics(int Detector, Spectrum Spectrum, double Peak, bool Clips);

/// <summary>What a second or two of a device's waveforms show.</summary>
public sealed record Diagnostics(
    DemodulationPlan Plan,
    IReadOnlyList<DetectorDiagnostics> Detectors,
    IReadOnlyList<PathDiagnostics> Paths
)
{
    private const double Seconds = 2;
    private const int FewestFrames = 4;

    internal static async Task<Diagnostics> OfAsync(WaveformSettings device, CancellationToken cancellation)
    {
        var waveforms = await device.CaptureAsync(Seconds, cancellation);
        return await Task.Run(() => Of(device, waveforms), cancellation);
    }

    internal static double Decibels(double ratio) => 20 * Math.Log10(Math.Abs(ratio));

    private static Diagnostics Of(WaveformSettings device, Waveforms waveforms)
    {
        var plan = device.Plan(waveforms.RateHz);
        var block = WaveformDevice.Timed(waveforms, 0);
        if (new Demodulator(plan, waveforms.ChannelCount).Take(block) is not { Count: >= FewestFrames } enough)
        {
            throw new InputException("The device gave under half a second of waveforms.");
        }

        var frames = enough;
        var crosstalk = device is BenchSettings bench ? BenchTrials.CrosstalkDb(bench) : null;
        return new Diagnostics(
            plan,
            [
                .. from detector in plan.Montage.Detectors.Index()
                let peak = frames.Max(frame => frame.Peaks[detector.Index])
                let spectrum = Welch.Of(block.Column(detector.Index), plan.RateHz, plan.FrameSamples)
                select new DetectorDiagnostics(
                    detector.Item.Index,
                    spectrum,
                    peak,
                    DemodulatingRouter.Clips(peak, device.FullScale ?? (device is WavSettings ? 1 : null))
                ),
            ],
            [
                .. plan.Paths.Select(
                    (path, index) =>
                    {
                        var levels = frames.ConvertAll(frame => frame.Levels[index]);
                        var level = levels.Average();
                        var noise =
                            levels.Zip(levels.Skip(1), (before, after) => after - before).RootMeanSquare()
                            / Math.Sqrt(2);
                        return new PathDiagnostics(
                            path.Key,
                            level,
                            Decibels(level / noise),
                            crosstalk?[index]
                                ?? Decibels(frames.Select(frame => frame.Idle[path.Channel]).RootMeanSquare() / level)
                        );
                    }
                ),
            ]
        );
    }
}
