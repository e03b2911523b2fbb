using NirsLab.Analysis.Decoding.Classifiers;

namespace NirsLab.Analysis.Decoding;

/// <summary>
/// Lists the classifiers. Each member has a <see cref="Classifier"/> class that describes it. A member's name is stored
/// with decoders and typed on the command line, so it never changes.
/// </summary>
public enum ClassifierKind
{
    CautiousLda,
    ShrinkageLda,
    Logistic,
    Svm,
}
