namespace NirsLab.Devices.Demodulation;

/// <summary>
/// Defines a scheme by which several lights share a detector, in frames of 0.1 s. One extra slot after the last is
/// never lit, so its level shows how much leaks between slots.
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
    /// <param name="near">The expected start, to search only near it; or null to search the whole frame.</param>
    public virtual int FindStart(double[] cyclicAverage, int? near) => 0;

    /// <summary>Returns running sums over two cycles, so that any stretch's sum is one difference.</summary>
    protected static double[] RunningSums(double[] cyclicAverage)
    {
        var sums = new double[(2 * cyclicAverage.Length) + 1];
        for (var index = 1; index < sums.Length; index++)
        {
            sums[index] = sums[index - 1] + cyclicAverage[(index - 1) % cyclicAverage.Length];
        }

        return sums;
    }

    protected int SamplesIn(double milliseconds) => (int)Math.Ceiling(milliseconds * frameSamples / FrameMs);
}
