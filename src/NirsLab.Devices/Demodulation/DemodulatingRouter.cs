using NirsLab.Devices.Instruments;

namespace NirsLab.Devices.Demodulation;

/// <summary>Turns detectors' waveforms into one stream of intensities, and says when a detector clips.</summary>
internal sealed class DemodulatingRouter(DemodulationPlan plan, int channelCount, double? fullScale) : IRouter
{
    private const double ClippingAlarmSeconds = 2;

    private const double ClippingShareOfFullScale = 0.9999;
    private readonly Demodulator _demodulator = new(plan, channelCount);
    private double? _lastClippedSeconds;

    public IReadOnlyList<StreamInfo> Streams { get; } =
    [
        new(
            "Intensity",
            StreamKind.Intensity,
            DemodulationPlan.FrameRateHz,
            [.. plan.Paths.Select(path => new Channel(path.Key, Units.Arbitrary))]
        ),
    ];

    public Montage Montage => plan.Montage;

    public static bool Clips(double peak, double? fullScale) => peak >= ClippingShareOfFullScale * fullScale;

    public IEnumerable<DeviceOutput> Route(SampleBlock raw)
    {
        foreach (var frame in _demodulator.Take(raw))
        {
            var clippedDetectors = Montage
                .Detectors.Where((_, detector) => Clips(frame.Peaks[detector], fullScale))
                .Select(detector => $"D{detector.Index}")
                .ToList();
            if (clippedDetectors.Count > 0)
            {
                if (_lastClippedSeconds is null)
                {
                    var message =
                        $"{string.Join(", ", clippedDetectors)} clipped, which mixes the sources. "
                        + "Lower the gain, or shut out the room's light.";
                    yield return new AlarmOutput(AlarmOutput.Clipping, message);
                }

                _lastClippedSeconds = frame.Seconds;
            }
            else if (frame.Seconds - _lastClippedSeconds > ClippingAlarmSeconds)
            {
                _lastClippedSeconds = null;
                yield return AlarmOutput.Cleared(AlarmOutput.Clipping);
            }
            yield return new SamplesOutput(0, new SampleBlock([frame.Seconds], frame.Levels, frame.Levels.Length));
        }
    }
}
