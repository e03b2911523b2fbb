using NirsLab.Signal;

namespace NirsLab.Analysis;

/// <summary>Averages hemoglobin over pairs.</summary>
public static class PairMean
{
    /// <summary>Returns, for each sample, the mean over the pairs that have a value, or NaN where none has.</summary>
    public static double[] Of(RecordedStream hemoglobin, IReadOnlyList<OptodePair> pairs, Chromophore chromophore)
    {
        var columns = hemoglobin.Info.Columns(pairs, chromophore);
        var means = new double[hemoglobin.Samples.SampleCount];
        for (var sample = 0; sample < means.Length; sample++)
        {
            var mean = new FiniteMean();
            foreach (var column in columns)
            {
                mean.Add(hemoglobin.Samples[sample, column]);
            }

            means[sample] = mean.Value;
        }

        return means;
    }
}
