namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>How far training has come.</summary>
/// <param name="Share">The share of this step that is done, from 0 to 1.</param>
public sealed record TrainingProgress(string Step, double Share);
