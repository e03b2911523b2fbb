using MathNet.Numerics.Statistics;
using NirsLab.Signal.Spectra;

namespace NirsLab.Devices.Demodulation;

/// <summary>Holds the detectors' spectra and each light path's quality, measured from a short capture.</summary>
public sealed record DemodulationDiagnostics(
    DemodulationPlan Plan,
    IReadOnlyList<DetectorDiagnostics> Detectors,
    IReadOnlyList<PathDiagnostics> Paths
)
{
    private const double CaptureSeconds = 2;
    private const int MinFrames = 4;

    public static async Task<DemodulationDiagnostics> OfAsync(WaveformSettings device, CancellationToken cancellation)
    {
        var waveforms = await device.CaptureAsync(CaptureSeconds, cancellation);
        return await Task.Run(() => Of(device, waveforms), cancellation);
    }

    internal static double Decibels(double ratio) => 20 * Math.Log10(Math.Abs(ratio));

    private static DemodulationDiagnostics Of(WaveformSettings device, Waveforms waveforms)
    {
        var plan = device.Plan(waveforms.RateHz);
        var block = WaveformDevice.ToBlock(waveforms, 0);
        var frames = new Demodulator(plan, waveforms.ChannelCount).Take(block);
        if (frames.Count < MinFrames)
        {
            throw new InputException("The device gave under half a second of waveforms.");
        }

        var detectors = new List<DetectorDiagnostics>();
        foreach (var (column, detector) in plan.Montage.Detectors.Index())
        {
            var peak = frames.Max(frame => frame.Peaks[column]);
            var spectrum = Welch.Of(block.Column(column), plan.RateHz, plan.FrameSamples);
            var clips = DemodulatingRouter.Clips(peak, device.ClippingLevel);
            detectors.Add(new DetectorDiagnostics(detector.Index, spectrum, peak, clips));
        }

        var benchCrosstalkDb = device is BenchSettings bench ? BenchTrials.CrosstalkDb(bench) : null;
        var paths = new List<PathDiagnostics>();
        foreach (var (index, path) in plan.Paths.Index())
        {
            var levels = frames.ConvertAll(frame => frame.Levels[index]);
            var level = levels.Average();

            // Differences between successive frames cancel slow changes. Their noise is √2 times a frame's.
            var steps = levels.Zip(levels.Skip(1), (before, after) => after - before);
            var noise = steps.RootMeanSquare() / Math.Sqrt(2);
            var leak = frames.Select(frame => frame.Idle[path.Channel]).RootMeanSquare();
            var crosstalkDb = benchCrosstalkDb?[index] ?? Decibels(leak / level);
            paths.Add(new PathDiagnostics(path.Key, level, Decibels(level / noise), crosstalkDb));
        }

        return new DemodulationDiagnostics(plan, detectors, paths);
    }
}
