using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>The result of the same validation on one modality by itself.</summary>
/// <param name="IsControl">It sees no brain, so it should be at chance.</param>
public sealed record PartAccuracy(string Name, bool IsControl, Accuracy Accuracy);
