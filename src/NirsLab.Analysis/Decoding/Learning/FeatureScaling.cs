namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>
/// Learns how to bring features to unit spread within the classes. Each modality gets the same total variance, so that
/// many optical features cannot outweigh a few EEG features.
/// </summary>
internal static class FeatureScaling
{
    // A spread of less than this share of a feature's squares is rounding error.
    private const double MinSpreadShare = 1e-12;

    /// <summary>Returns each feature's centre, which is the mean of the classes' means, and its gain.</summary>
    /// <param name="widths">How many of a row's features belong to each modality, in order.</param>
    public static (double[] Centres, double[] Gains) Fit(double[][] rows, int[] labels, int classCount, int[] widths)
    {
        var width = rows[0].Length;

        // The sums and counts are kept by class and then by feature.
        var sums = new double[classCount * width];
        var counts = new double[classCount * width];
        var squares = new double[width];
        for (var row = 0; row < rows.Length; row++)
        {
            var values = rows[row];
            var first = labels[row] * width;
            for (var feature = 0; feature < values.Length; feature++)
            {
                var value = values[feature];
                if (double.IsFinite(value))
                {
                    sums[first + feature] += value;
                    counts[first + feature]++;
                    squares[feature] += value * value;
                }
            }
        }

        var centres = new double[width];
        var gains = new double[width];
        var start = 0;
        foreach (var modalityWidth in widths)
        {
            for (var feature = start; feature < start + modalityWidth; feature++)
            {
                var withinSquares = squares[feature];
                var count = 0.0;
                var centre = 0.0;
                for (var cell = feature; cell < sums.Length; cell += width)
                {
                    var classMean = sums[cell] / counts[cell];
                    withinSquares -= classMean * sums[cell];
                    count += counts[cell];
                    centre += classMean / classCount;
                }

                // A feature that is constant, or that one class never had, keeps a gain of 0.
                if (withinSquares > MinSpreadShare * squares[feature])
                {
                    centres[feature] = centre;
                    var inverseVariance = count / withinSquares;
                    var modalityCount = widths.Length;
                    gains[feature] = Math.Sqrt(inverseVariance * width / modalityCount / modalityWidth);
                }
            }

            start += modalityWidth;
        }

        return (centres, gains);
    }
}
