using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Takes some of a summary's values as features, unchanged.</summary>
internal sealed record PickedFeatures(int[] Indices) : FeatureMap
{
    /// <summary>Picks each of the first <paramref name="count"/> values that is finite in enough windows.</summary>
    public static PickedFeatures Present(IReadOnlyList<double[]> summaries, int count) =>
        new([.. Enumerable.Range(0, count).Where(index => IsPresent(summaries, index))]);

    /// <summary>Picks the features of every usable pair, or of the best pairs if the settings ask for that.</summary>
    /// <param name="restClass">The class that expects no response, or -1.</param>
    public static PickedFeatures OfPairs(
        IReadOnlyList<double[]> summaries,
        int[] labels,
        int restClass,
        OpticalFeatures settings
    )
    {
        var perPair = HemoglobinFeatureExtractor.FeaturesPerPair(settings);
        var pairCount = HemoglobinFeatureExtractor.PairCountOf(summaries[0], settings);
        if (settings.BestPairs is not { } bestCount)
        {
            return Present(summaries, pairCount * perPair);
        }

        var best = Enumerable
            .Range(0, pairCount)
            .Where(pair => IsPresent(summaries, pair * perPair))
            .OrderByDescending(Contrast)
            .Take(bestCount);
        return new PickedFeatures([.. best.Order().SelectMany(pair => Enumerable.Range(pair * perPair, perPair))]);

        // A good pair follows the expected response far better in one class than in another.
        double Contrast(int pair)
        {
            var meansStart = (pairCount * perPair) + (pair * HemoglobinFeatureExtractor.MeansPerPair);
            var correlations = labels
                .Distinct()
                .Select(label => label == restClass ? 0 : Correlation(summaries, labels, label, meansStart))
                .ToList();
            return correlations.Max() - correlations.Min();
        }
    }

    public override double[] Features(double[] summary)
    {
        var features = new double[Indices.Length];
        for (var index = 0; index < features.Length; index++)
        {
            features[index] = summary[Indices[index]];
        }

        return features;
    }

    public override double MissingShare(double[] summary)
    {
        var missing = 0;
        foreach (var index in Indices)
        {
            missing += double.IsFinite(summary[index]) ? 0 : 1;
        }

        return Indices.Length == 0 ? 1 : (double)missing / Indices.Length;
    }

    private static bool IsPresent(IReadOnlyList<double[]> summaries, int index)
    {
        var present = 0;
        for (var window = 0; window < summaries.Count; window++)
        {
            present += double.IsFinite(summaries[window][index]) ? 1 : 0;
        }

        return present >= MinPresentShare * summaries.Count;
    }

    /// <summary>
    /// Returns Pearson's r, over all training windows, between a pair (x) and a response (y) that is expected in one
    /// class's windows only.
    /// </summary>
    private static double Correlation(IReadOnlyList<double[]> summaries, int[] labels, int label, int meansStart)
    {
        var count = 0.0;
        var sumX = 0.0;
        var sumXx = 0.0;
        var sumY = 0.0;
        var sumYy = 0.0;
        var sumXy = 0.0;
        for (var window = 0; window < summaries.Count; window++)
        {
            var moments = HemoglobinFeatureExtractor.MomentsAt(summaries[window], meansStart);
            if (!double.IsFinite(moments.Signal))
            {
                continue;
            }

            count++;
            sumX += moments.Signal;
            sumXx += moments.SignalSquared;
            if (labels[window] == label)
            {
                sumY += moments.Response;
                sumYy += moments.ResponseSquared;
                sumXy += moments.Product;
            }
        }

        var covariance = (count * sumXy) - (sumX * sumY);
        var varianceX = (count * sumXx) - (sumX * sumX);
        var varianceY = (count * sumYy) - (sumY * sumY);
        var correlation = covariance / Math.Sqrt(varianceX * varianceY);
        return double.IsFinite(correlation) ? correlation : 0;
    }
}
