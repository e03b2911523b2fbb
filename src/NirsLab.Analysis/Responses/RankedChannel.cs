namespace NirsLab.Analysis.Responses;

/// <summary>How well one pair follows a condition's expected response.</summary>
/// <param name="R">Pearson's r between the pair's HbO and the condition's expected response.</param>
/// <param name="Separation">That r less the highest of the other conditions; NaN if there are none.</param>
public sealed record RankedChannel(OptodePair Pair, double R, double Separation);
