namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>The accuracy with the task window moved in time.</summary>
/// <param name="Seconds">When the window ends, from the cue.</param>
public sealed record TimedAccuracy(double Seconds, double Balanced, double Low, double High);
