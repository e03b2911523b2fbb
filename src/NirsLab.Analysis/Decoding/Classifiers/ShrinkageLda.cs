using NirsLab.Analysis.Decoding.Learning;

namespace NirsLab.Analysis.Decoding.Classifiers;

/// <summary>Fits LDA with the shrinkage of Ledoit and Wolf (2004).</summary>
internal sealed class ShrinkageLda : Classifier
{
    public override ClassifierKind Kind => ClassifierKind.ShrinkageLda;
    public override string Title => "LDA with Ledoit-Wolf shrinkage";

    public override LinearRule Fit(LabelledFeatures data) => Lda.Fit(data, minShrinkage: 0);
}
