namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>The training data of a classifier, with one row for each window.</summary>
/// <param name="Rows">The features, scaled and with no missing value.</param>
/// <param name="Labels">Each row's class, from 0.</param>
/// <param name="Cues">Each row's cue. An inner fold must keep the rows of one cue together.</param>
public sealed record LabelledFeatures(double[][] Rows, int[] Labels, int[] Cues, int ClassCount)
{
    public int FeatureCount => Rows[0].Length;
}
