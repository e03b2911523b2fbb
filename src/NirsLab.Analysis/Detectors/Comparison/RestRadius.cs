namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>Which magnitude of the opening rest the rest circle is drawn at.</summary>
public enum RestRadius
{
    Mean,
    Maximum,
}
