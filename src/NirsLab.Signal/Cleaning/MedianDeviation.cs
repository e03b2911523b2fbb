using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NirsLab.Signal.Cleaning;

/// <summary>
/// Finds the exact median distance of finite values from a centre, without sorting. The scratch space must be at least
/// as long as the values.
/// </summary>
internal static class MedianDeviation
{
    private const int SampleSize = 1024;

    // The median is first sought within this many ranks of a sample's median, which is over three standard errors.
    private const int SampleMargin = 56;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> values, double centre, Span<double> scratch)
    {
        if (values.Length < 4 * SampleSize)
        {
            return Between(0, double.PositiveInfinity, values, centre, scratch);
        }

        var middle = SampleSize / 2;
        var stride = values.Length / SampleSize;
        for (var index = 0; index < SampleSize; index++)
        {
            scratch[index] = Math.Abs(values[index * stride] - centre);
        }

        var low = SelectRank(scratch[..SampleSize], middle - SampleMargin);
        var high = SelectRank(scratch[..SampleSize], middle + SampleMargin);
        return Between(low, high, values, centre, scratch);
    }

    /// <summary>
    /// Returns the same as <see cref="Of"/>, and is faster when the result lies within the margin of the guess.
    /// </summary>
    public static double Near(
        double guess,
        double margin,
        ReadOnlySpan<double> values,
        double centre,
        Span<double> scratch
    ) => Between(guess - margin, guess + margin, values, centre, scratch);

    // Distances under the range are only counted, and the few inside it are searched.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Between(
        double low,
        double high,
        ReadOnlySpan<double> values,
        double centre,
        Span<double> scratch
    )
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var centres = new Vector<double>(centre);
        var lows = new Vector<double>(low);
        var highs = new Vector<double>(high);
        var underCounts = Vector<long>.Zero;
        var kept = 0;
        for (var index = 0; index < vectors.Length; index++)
        {
            var distances = Vector.Abs(vectors[index] - centres);
            var isUnder = Vector.LessThan(distances, lows);

            // A lane that compares as true holds -1, so subtracting counts it.
            underCounts -= isUnder;
            if ((isUnder | Vector.GreaterThan(distances, highs)) != Vector<long>.AllBitsSet)
            {
                foreach (var value in values.Slice(index * Vector<double>.Count, Vector<double>.Count))
                {
                    // Writing every distance and then deciding whether to keep it spares a branch.
                    var distance = Math.Abs(value - centre);
                    scratch[kept] = distance;
                    kept += (distance < low | distance > high) ? 0 : 1;
                }
            }
        }

        var under = (int)Vector.Sum(underCounts);
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            var distance = Math.Abs(value - centre);
            scratch[kept] = distance;
            under += distance < low ? 1 : 0;
            kept += (distance < low | distance > high) ? 0 : 1;
        }

        var lower = ((values.Length - 1) / 2) - under;
        var upper = (values.Length / 2) - under;
        if (lower < 0 || upper >= kept)
        {
            return Between(0, double.PositiveInfinity, values, centre, scratch);
        }

        var above = SelectRank(scratch[..kept], upper);
        return lower == upper ? above : (SelectRank(scratch[..upper], lower) + above) / 2;
    }

    /// <summary>
    /// Returns the value of a rank by Hoare's selection, and leaves no larger value before it and no smaller one after.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SelectRank(Span<double> values, int rank)
    {
        var from = 0;
        var to = values.Length - 1;
        while (from < to)
        {
            var pivot = values[from + ((to - from) / 2)];
            var left = from;
            var right = to;
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    left++;
                    right--;
                }
            }

            from = right < rank ? left : from;
            to = rank < left ? right : to;
        }

        return values[rank];
    }
}
