namespace NirsLab.Analysis.Responses;

/// <summary>The estimate of one condition, or of one contrast, at one channel.</summary>
/// <param name="Beta">The height of the modelled response, in µM.</param>
/// <param name="P">The p-value, two-sided and uncorrected.</param>
/// <param name="Q">The false discovery rate, over the list that the estimate is in.</param>
public sealed record GlmEstimate(HemoglobinKey Channel, string Condition, double Beta, double T, double P, double Q);
