using System.Runtime.CompilerServices;

namespace NirsLab.Signal.Cleaning;

/// <summary>Tukey's weight, which falls smoothly from 1 at no deviation to 0 at a cut-off.</summary>
internal static class Biweight
{
    /// <summary>
    /// The cut-off is 4.685 standard deviations, which keeps 95% efficiency on normal data. A standard deviation is
    /// 1.4826 times the median absolute deviation.
    /// </summary>
    public const double CutOffInMedianDeviations = 4.685 * 1.4826;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double At(double shareOfCutOff)
    {
        var root = 1 - (shareOfCutOff * shareOfCutOff);
        return root > 0 ? root * root : 0;
    }
}
