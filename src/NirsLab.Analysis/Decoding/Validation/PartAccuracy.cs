using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>The result of the same validation on one modality by itself.</summary>
/// <param name="IsControl">Whether the modality measures no brain activity, and so should score at chance.</param>
public sealed record PartAccuracy(string Name, bool IsControl, Accuracy Accuracy);
