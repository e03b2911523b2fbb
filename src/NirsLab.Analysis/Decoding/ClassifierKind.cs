using NirsLab.Analysis.Decoding.Classifiers;

namespace NirsLab.Analysis.Decoding;

/// <summary>
/// Registers each classifier, which a <see cref="Classifier"/> describes. A member's name is stored with decoders and
/// typed on the command line, so it never changes.
/// </summary>
public enum ClassifierKind
{
    CautiousLda,
    ShrinkageLda,
    Logistic,
    Svm,
}
