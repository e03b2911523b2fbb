using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>Signals split into independent sources, in order of the variance that they explain.</summary>
/// <param name="Unmixing">Sources by signals: times the signals less their means, it gives the sources.</param>
/// <param name="Mixing">
/// Signals by sources: each column is one source's pattern, whose largest entry is positive.
/// </param>
/// <param name="Sources">Each with zero mean and unit variance.</param>
/// <param name="Converged">False if the search was still gaining when it reached its limit.</param>
internal sealed record Separation(Matrix<double> Unmixing, Matrix<double> Mixing, double[][] Sources, bool Converged);
