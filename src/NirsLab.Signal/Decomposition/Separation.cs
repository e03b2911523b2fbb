using MathNet.Numerics.LinearAlgebra;

namespace NirsLab.Signal.Decomposition;

/// <summary>Signals split into independent components, in order of the variance that they explain.</summary>
/// <param name="Unmixing">
/// The matrix that turns the centred signals into the components. It has a row for each component.
/// </param>
/// <param name="Mixing">
/// The matrix that turns the components back into the signals. Each column is one component's pattern, whose largest
/// entry is positive.
/// </param>
/// <param name="Components">The components' samples. Each component has zero mean and unit variance.</param>
/// <param name="Converged">False if the search was still improving when it reached its limit.</param>
internal sealed record Separation(
    Matrix<double> Unmixing,
    Matrix<double> Mixing,
    double[][] Components,
    bool Converged
);
