namespace NirsLab.Analysis.Decoding;

/// <summary>A number that sums up one channel's hemoglobin in one window.</summary>
public enum WindowStatistic
{
    Mean,
    Slope,
    Range,
    Peak,
}
