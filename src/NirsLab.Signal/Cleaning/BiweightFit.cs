using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NirsLab.Signal.Cleaning;

/// <summary>The robust centre of some values, and the weights that tell the usual ones from outliers.</summary>
/// <param name="WeightCentre">
/// The centre that the weights are measured from. It differs from <paramref name="Centre"/> only when the fit ended
/// early because most values are equal.
/// </param>
/// <param name="InverseCutOff">
/// 1 divided by the distance at which a weight reaches 0. With 0, all weights are 1.
/// </param>
internal readonly record struct BiweightFit(double Centre, double WeightCentre, double InverseCutOff)
{
    private const int MaxRounds = 50;

    // This is the square root of a double's precision.
    private const double Tolerance = 1.0 / (1 << 26);

    /// <summary>
    /// Alternates between the weighted mean and weights from the median deviation about it, until the mean stops
    /// changing.
    /// </summary>
    /// <param name="scratch">Working space, at least as long as the values.</param>
    public static BiweightFit Of(ReadOnlySpan<double> values, Span<double> scratch)
    {
        var fit = default(BiweightFit);
        var deviation = 0.0;
        for (var round = 0; round < MaxRounds; round++)
        {
            var centre = fit.WeightedMean(values);
            var last = fit.Centre;
            var moved = Math.Abs(centre - last);

            // No deviation changes by more than the centre has moved, so neither does their median.
            deviation =
                round == 0
                    ? MedianDeviation.Of(values, centre, scratch)
                    : MedianDeviation.Near(deviation, 2 * moved, values, centre, scratch);
            var inverseCutOff = 1 / (Biweight.CutOffInMedianDeviations * deviation);
            if (!double.IsFinite(inverseCutOff))
            {
                return fit with { Centre = centre };
            }

            fit = new BiweightFit(centre, centre, inverseCutOff);
            if (round > 0 && moved <= Tolerance * Math.Max(Math.Abs(centre), Math.Abs(last)))
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>Returns a value's weighted distance from the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Shrink(double value) => WeightOf(value) * (value - Centre);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WeightOf(double value) => Biweight.At((value - WeightCentre) * InverseCutOff);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double WeightedMean(ReadOnlySpan<double> values)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var centre = new Vector<double>(WeightCentre);
        var inverseCutOff = new Vector<double>(InverseCutOff);
        var sums = Vector<double>.Zero;
        var weights = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            var share = (vector - centre) * inverseCutOff;
            var root = Vector.MaxNative(Vector<double>.One - (share * share), Vector<double>.Zero);
            weights += root * root;
            sums += root * root * vector;
        }

        var sum = Vector.Sum(sums);
        var weight = Vector.Sum(weights);
        foreach (var value in values[(vectors.Length * Vector<double>.Count)..])
        {
            weight += WeightOf(value);
            sum += WeightOf(value) * value;
        }

        return sum / weight;
    }
}
