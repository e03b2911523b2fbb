namespace NirsLab.Analysis.Decoding.Learning;

/// <summary>The spatial filters of one EEG band.</summary>
/// <param name="Covariance">
/// The covariance of the training windows, from which a missing electrode is estimated.
/// </param>
/// <param name="Filters">Null to take each electrode by itself.</param>
internal sealed record BandFilters(double[] Covariance, double[][]? Filters = null);
