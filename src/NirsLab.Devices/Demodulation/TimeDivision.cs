using System.Numerics.Tensors;

namespace NirsLab.Devices.Demodulation;

/// <summary>One slot lit at a time, and then darkness, which marks the frame and measures the ambient light.</summary>
internal sealed class TimeDivision : Division
{
    // Whole periods of 50 Hz mains and its flicker fit in the dark, so they cannot move the frame's start.
    private const double DarkMs = 20,
        SettlingMs = 2,
        GuardMs = 0.3,
        ShortestReadingMs = 0.4;

    private readonly int _slots;
    private readonly int _slotSamples;

    public TimeDivision(int frameSamples, int slots)
        : base(frameSamples)
    {
        (_slots, _slotSamples) = (slots, (frameSamples - SamplesIn(DarkMs)) / slots);
        if (_slotSamples < SamplesIn(SettlingMs) + SamplesIn(GuardMs) + SamplesIn(ShortestReadingMs))
        {
            throw new InputException(
                $"A frame of 0.1 s has no room for {slots} time slots, each of which must settle for {SettlingMs} ms. Use frequency or code division."
            );
        }
    }

    public override string Describe(int slot) =>
        $"{100.0 * StartOf(slot) / FrameSamples:0.###} to {100.0 * StartOf(slot + 1) / FrameSamples:0.###} ms";

    public override double[] Drive(int slot) =>
        [
            .. Enumerable
                .Range(0, FrameSamples)
                .Select(sample => sample >= StartOf(slot) && sample < StartOf(slot + 1) ? 1.0 : 0),
        ];

    public override double Level(ReadOnlySpan<double> frame, int slot)
    {
        double Mean(ReadOnlySpan<double> part) =>
            TensorPrimitives.Average(part[SamplesIn(SettlingMs)..^SamplesIn(GuardMs)]);
        var dark = frame[StartOf(_slots)..];
        return Mean(
                slot < _slots
                    ? frame[StartOf(slot)..StartOf(slot + 1)]
                    : dark[..Math.Min(_slotSamples, dark.Length / 2)]
            ) - Mean(dark);
    }

    public override int FindStart(double[] folded, int? near)
    {
        var sums = Sums(folded);
        var lit = StartOf(_slots);
        return Enumerable.Range(0, FrameSamples).MinBy(start => sums[start + FrameSamples] - sums[start + lit]);
    }

    /// <summary>The slots share the lit time to the sample.</summary>
    private int StartOf(int slot) => slot * (FrameSamples - SamplesIn(DarkMs)) / _slots;
}
