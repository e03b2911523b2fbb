using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Lights one slot at a time and then none. The darkness marks the frame and measures the ambient light.
/// </summary>
internal sealed class TimeDivision : Division
{
    // Whole periods of 50 Hz mains and its flicker fit in the dark, so they cannot move the frame's start.
    private const double DarkMs = 20;
    private const double SettlingMs = 2;
    private const double GuardMs = 0.3;
    private const double MinReadingMs = 0.4;

    private readonly int _slots;
    private readonly int _slotSamples;

    public TimeDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        _slots = slots;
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
        double Mean(ReadOnlySpan<double> part) =>
            TensorPrimitives.Average(part[SamplesIn(SettlingMs)..^SamplesIn(GuardMs)]);
        var dark = frame[StartOf(_slots)..];
        if (slot < _slots)
        {
            return Mean(frame[StartOf(slot)..StartOf(slot + 1)]) - Mean(dark);
        }

        // The slot that is never lit is the start of the darkness.
        var idleSamples = Math.Min(_slotSamples, dark.Length / 2);
        return Mean(dark[..idleSamples]) - Mean(dark);
    }

    public override int FindStart(double[] folded, int? near)
    {
        var sums = Sums(folded);
        var lit = StartOf(_slots);
        double LightInDarkness(int start) => sums[start + FrameSamples] - sums[start + lit];

        return Enumerable.Range(0, FrameSamples).MinBy(LightInDarkness);
    }

    /// <summary>Returns a slot's first sample. The slots share the lit time to the sample.</summary>
    private int StartOf(int slot) => slot * (FrameSamples - SamplesIn(DarkMs)) / _slots;
}
