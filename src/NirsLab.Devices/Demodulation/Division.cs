namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Lets lights share a detector, in frames of 0.1 s. One slot after the last is never lit, and shows what leaks.
/// </summary>
internal abstract class Division(int frameSamples)
{
    protected const double FrameMs = 100;

    public virtual bool NeedsFrameStart => true;

    protected int FrameSamples => frameSamples;

    public abstract string Describe(int slot);

    /// <summary>Returns one frame of a slot's drive signal, from 0 to 1.</summary>
    public abstract double[] Drive(int slot);

    /// <summary>Reads from a frame the intensity that one slot has when it is fully on.</summary>
    public abstract double Level(ReadOnlySpan<double> frame, int slot);

    /// <summary>Returns where the frame starts in a cyclic average of the detectors.</summary>
    /// <param name="near">Where it was last, if it need not be looked for everywhere.</param>
    public virtual int FindStart(double[] folded, int? near) => 0;

    /// <summary>Returns running sums over two cycles, so that any stretch's sum is one difference.</summary>
    protected static double[] Sums(double[] folded)
    {
        var sums = new double[(2 * folded.Length) + 1];
        for (var index = 1; index < sums.Length; index++)
        {
            sums[index] = sums[index - 1] + folded[(index - 1) % folded.Length];
        }

        return sums;
    }

    protected int SamplesIn(double milliseconds) => (int)Math.Ceiling(milliseconds * frameSamples / FrameMs);
}
