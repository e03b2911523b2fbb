namespace NirsLab.Analysis.Responses;

/// <summary>The shape of the hemodynamic response to a brief event.</summary>
public enum ResponseShape
{
    TwoGamma,
    Gamma,
    Gaussian,
}
