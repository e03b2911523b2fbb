namespace NirsLab.Devices.Simulator;

/// <summary>Simulates the light intensities that are measured on a person under the cap.</summary>
/// <param name="motion">The movement artifacts, or null for a subject who keeps still.</param>
internal sealed class SimulatedSubject(
    Cap cap,
    double rateHz,
    int seed,
    Func<double, SubjectTask?> taskAt,
    MotionArtifacts? motion = null
) : SampledSignal(rateHz, Optics.ChannelsOf(cap).Count)
{
    private readonly EvokedResponse _response = new(cap);
    private readonly Physiology _physiology = new(cap, new SeededNoise(seed, "physiology"), 1 / rateHz);
    private readonly Optics _optics = new(cap, new SeededNoise(seed, "optics"), rateHz);

    /// <summary>
    /// Returns the ground truth: what the tasks alone did to one of <see cref="Cap.Paths"/> at the latest sample.
    /// </summary>
    public HemoglobinChange Evoked(int path) => _response.At(path);

    protected override void Advance(double fromSeconds, double stepSeconds)
    {
        _response.Advance(taskAt(fromSeconds), stepSeconds);
        _physiology.Advance();
    }

    protected override void Measure(double seconds, List<double> values)
    {
        motion?.MoveTo(seconds);
        for (var path = 0; path < cap.Paths.Count; path++)
        {
            var blood = Evoked(path) + _physiology.At(path) + (motion?.Pooling(path) ?? default);
            _optics.Measure(path, blood, motion?.Coupling(path) ?? 1, values);
        }
    }
}
