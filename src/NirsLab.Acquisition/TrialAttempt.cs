namespace NirsLab.Acquisition;

/// <summary>Names one run of a trial, so that a control that arrives late cannot reach another.</summary>
/// <param name="Attempt">0 for the trial as designed, and counting up with each repeat.</param>
public sealed record TrialAttempt(int Trial, int Attempt);
