namespace NirsLab.Analysis.Detectors;

internal static class FiniteMedian
{
    private const int MaxStackValues = 256;

    /// <summary>Passes over missing values, and is NaN if there is no other.</summary>
    public static double Of(ReadOnlySpan<double> values)
    {
        var finite = values.Length <= MaxStackValues ? stackalloc double[values.Length] : new double[values.Length];
        var count = 0;
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                finite[count++] = value;
            }
        }

        finite[..count].Sort();
        return count == 0 ? double.NaN : (finite[(count - 1) / 2] + finite[count / 2]) / 2;
    }
}
