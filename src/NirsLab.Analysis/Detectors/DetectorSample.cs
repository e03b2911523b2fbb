namespace NirsLab.Analysis.Detectors;

/// <summary>What a detector sees at one time, as slopes or as levels.</summary>
/// <param name="Values">One value for each watched pair.</param>
/// <param name="Scalp">The median of the short pairs, or NaN if none has a value.</param>
internal readonly record struct DetectorSample(double[] Values, double Scalp);
