using NirsLab.Analysis.Decoding.Windows;

namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>Some of a summary's values, as they are.</summary>
internal sealed record PickedFeatures(int[] Indices) : FeatureMap
{
    /// <summary>Those of the first values that were there often enough.</summary>
    public static PickedFeatures Present(IReadOnlyList<double[]> summaries, int count) =>
        new([.. Enumerable.Range(0, count).Where(index => IsPresent(summaries, index))]);

    /// <param name="restClass">The class that expects no response, or -1.</param>
    public static PickedFeatures OfPairs(
        IReadOnlyList<double[]> summaries,
        int[] labels,
        int restClass,
        OpticalFeatures settings
    )
    {
        var each = HemoglobinLens.FeaturesPerPair(settings);
        var pairCount = (summaries[0].Length - 2) / (each + HemoglobinLens.ModelSums);
        if (settings.BestPairs is not { } best)
        {
            return Present(summaries, pairCount * each);
        }

        var ranked = Enumerable
            .Range(0, pairCount)
            .Where(pair => IsPresent(summaries, pair * each))
            .OrderByDescending(pair =>
            {
                var fits = labels
                    .Distinct()
                    .Select(label =>
                        label == restClass
                            ? 0
                            : Correlation(
                                summaries,
                                labels,
                                label,
                                (pairCount * each) + (pair * HemoglobinLens.ModelSums)
                            )
                    )
                    .ToList();
                return fits.Max() - fits.Min();
            });
        return new([.. ranked.Take(best).Order().SelectMany(pair => Enumerable.Range(pair * each, each))]);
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

        return present >= LeastPresence * summaries.Count;
    }

    /// <summary>Pearson's r, over all training windows, between a pair and a model that responds in one class's windows only.</summary>
    private static double Correlation(IReadOnlyList<double[]> summaries, int[] labels, int label, int sums)
    {
        double count = 0,
            x = 0,
            xx = 0,
            m = 0,
            mm = 0,
            xm = 0;
        foreach (var (window, summary) in summaries.Index().Where(entry => double.IsFinite(entry.Item[sums])))
        {
            count = count + 1;
            x = x + summary[sums];
            xx = xx + summary[sums + 1];
            (m, mm, xm) =
                labels[window] == label ? (m + summary[^2], mm + summary[^1], xm + summary[sums + 2]) : (m, mm, xm);
        }

        var correlation = ((count * xm) - (x * m)) / Math.Sqrt(((count * xx) - (x * x)) * ((count * mm) - (m * m)));
        return double.IsFinite(correlation) ? correlation : 0;
    }
}
