namespace NirsLab.Devices.Simulator;

/// <summary>A person under the cap. It advances one sample at a time, so its values do not depend on how they are batched.</summary>
internal sealed class SimulatedSubject(Cap cap, double rateHz, int seed, Func<double, SubjectTask?> taskAt)
{
    private readonly EvokedResponse _response = new(cap);
    private readonly Physiology _physiology = new(cap, new SeededNoise(seed, "physiology"), 1 / rateHz);
    private readonly Optics _optics = new(cap, new SeededNoise(seed, "optics"), rateHz);
    private readonly int _channelCount = Optics.ChannelsOf(cap).Count;
    private long _sampleCount;

    public double NextSampleSeconds => _sampleCount / rateHz;

    /// <summary>The ground truth: what the tasks alone did to one of <see cref="Cap.Paths"/> at the latest sample.</summary>
    public HemoglobinChange Evoked(int path) => _response.At(path);

    /// <summary>The intensities of all samples not yet taken, up to and including a time.</summary>
    public SampleBlock SampleUntil(double endSeconds)
    {
        var (times, values) = (new List<double>(), new List<double>());
        while (NextSampleSeconds <= endSeconds)
        {
            if (_sampleCount > 0)
            {
                _response.Advance(taskAt((_sampleCount - 1) / rateHz), 1 / rateHz);
                _physiology.Advance();
            }

            for (var path = 0; path < cap.Paths.Count; path++)
            {
                _optics.Measure(path, _response.At(path) + _physiology.At(path), values);
            }

            times.Add(NextSampleSeconds);
            _sampleCount++;
        }

        return new SampleBlock([.. times], [.. values], _channelCount);
    }
}
