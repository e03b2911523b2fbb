using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Lights one slot at a time, and ends each frame with a dark stretch. That stretch shows where the frame starts, and
/// measures the ambient light.
/// </summary>
internal sealed class TimeDivision : Division
{
    // Whole periods of 50 Hz mains and its flicker fit in the dark, so they cannot move the frame's start.
    private const double DarkMs = 20;
    private const double SettlingMs = 2;
    private const double GuardMs = 0.3;
    private const double MinReadingMs = 0.4;

    private readonly int _slotCount;
    private readonly int _slotSamples;

    public TimeDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        _slotCount = slots;
        _slotSamples = (frameSamples - SamplesIn(DarkMs)) / slots;
        if (_slotSamples < SamplesIn(SettlingMs) + SamplesIn(GuardMs) + SamplesIn(MinReadingMs))
        {
            throw new InputException(
                $"A frame of 0.1 s has no room for {slots} time slots, "
                    + $"each of which must settle for {SettlingMs} ms. Use frequency or code division."
            );
        }
    }

    public override string Describe(int slot)
    {
        var fromMs = FrameMs * StartOf(slot) / FrameSamples;
        var toMs = FrameMs * StartOf(slot + 1) / FrameSamples;
        return $"{fromMs:0.###} to {toMs:0.###} ms";
    }

    public override double[] Drive(int slot)
    {
        var drive = new double[FrameSamples];
        var end = Math.Min(StartOf(slot + 1), FrameSamples);
        drive.AsSpan(StartOf(slot)..end).Fill(1);
        return drive;
    }

    public override double Level(ReadOnlySpan<double> frame, int slot)
    {
        double SettledMean(ReadOnlySpan<double> part) =>
            TensorPrimitives.Average(part[SamplesIn(SettlingMs)..^SamplesIn(GuardMs)]);
        var dark = frame[StartOf(_slotCount)..];
        if (slot < _slotCount)
        {
            return SettledMean(frame[StartOf(slot)..StartOf(slot + 1)]) - SettledMean(dark);
        }

        // The slot that is never lit is the start of the darkness.
        var idleSamples = Math.Min(_slotSamples, dark.Length / 2);
        return SettledMean(dark[..idleSamples]) - SettledMean(dark);
    }

    public override int FindStart(double[] cyclicAverage, int? near)
    {
        var sums = RunningSums(cyclicAverage);
        var litSamples = StartOf(_slotCount);
        double LightInDarkness(int start) => sums[start + FrameSamples] - sums[start + litSamples];

        return Enumerable.Range(0, FrameSamples).MinBy(LightInDarkness);
    }

    /// <summary>
    /// Returns a slot's first sample. The slots divide the lit time as evenly as whole samples allow.
    /// </summary>
    private int StartOf(int slot) => slot * (FrameSamples - SamplesIn(DarkMs)) / _slotCount;
}
