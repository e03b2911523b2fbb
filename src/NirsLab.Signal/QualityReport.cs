namespace NirsLab.Signal;

/// <summary>A stream's quality over the window that ends at a time.</summary>
public sealed record QualityReport(double Seconds, IReadOnlyList<SiteQuality> Sites)
{
    public double? HeartRateBpm { get; init; }

    /// <summary>
    /// The window's largest RMS, over the usable channels, of the change in optical density per second.
    /// </summary>
    public double? Motion { get; init; }
}
