using NirsLab.Analysis.Decoding.Learning;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Fits LDA with a minimum shrinkage, which grows with the number of features per trial.</summary>
internal sealed class CautiousLda : Classifier
{
    // The covariance is trusted half-way once there are this many trials for each feature.
    private const double TrialsPerFeature = 4;
    public override ClassifierKind Kind => ClassifierKind.CautiousLda;
    public override string Title => "LDA with extra shrinkage for few trials";

    public override LinearRule Fit(LabelledFeatures data)
    {
        var trialCount = data.Rows.Length;
        var trust = trialCount / (trialCount + (TrialsPerFeature * data.FeatureCount));
        return Lda.Fit(data, minShrinkage: 1 - trust);
    }
}
