namespace NirsLab.Analysis.Detectors;

/// <summary>Takes the median of values among which some may be missing.</summary>
internal static class FiniteMedian
{
    private const int MaxStackValues = 256;

    /// <summary>Returns the median of the finite values, or NaN if there is none.</summary>
    public static double Of(ReadOnlySpan<double> values)
    {
        var finite = values.Length <= MaxStackValues ? stackalloc double[values.Length] : new double[values.Length];
        var count = 0;
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                finite[count] = value;
                count++;
            }
        }

        finite[..count].Sort();
        return count == 0 ? double.NaN : (finite[(count - 1) / 2] + finite[count / 2]) / 2;
    }
}
