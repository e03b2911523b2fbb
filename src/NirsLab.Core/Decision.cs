namespace NirsLab.Core;

/// <summary>Holds a detector's output for the window that ends at a time.</summary>
/// <param name="Score">The evidence, in the decoder's own unit.</param>
public readonly record struct Decision(double TimeSeconds, double Score, string Label);
