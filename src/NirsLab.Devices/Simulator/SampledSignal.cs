namespace NirsLab.Devices.Simulator;

/// <summary>
/// Generates one stream of the simulated subject. It advances one sample at a time, so its values do not depend on how
/// they are batched.
/// </summary>
internal abstract class SampledSignal(double rateHz, int channelCount)
{
    private long _sampleCount;

    public double NextSampleSeconds => _sampleCount / rateHz;

    /// <summary>Returns all samples not yet taken, up to and including a time.</summary>
    public SampleBlock SampleUntil(double endSeconds)
    {
        var times = new List<double>();
        var values = new List<double>();
        while (NextSampleSeconds <= endSeconds)
        {
            if (_sampleCount > 0)
            {
                Advance((_sampleCount - 1) / rateHz, 1 / rateHz);
            }

            Measure(NextSampleSeconds, values);
            times.Add(NextSampleSeconds);
            _sampleCount++;
        }

        return new SampleBlock([.. times], [.. values], channelCount);
    }

    protected virtual void Advance(double fromSeconds, double stepSeconds) { }

    /// <summary>Appends each channel's value.</summary>
    protected abstract void Measure(double seconds, List<double> values);
}
