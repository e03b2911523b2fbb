namespace NirsLab.Signal;

public enum Grade
{
    /// <summary>Nothing is plainly wrong, but the pulse cannot be judged from this kind of data or at this rate.</summary>
    Unknown,

    Good,
    Fair,
    Bad,
}

public enum Fault
{
    None,
    NoPulse,
    Saturated,
    Dark,
    Noisy,
    Missing,
    Flat,
    Railed,
    Mains,
    WeakWavelength,
    Moving,
}

/// <summary>One optical pair or one electrode, over one window. A figure that does not apply is null.</summary>
/// <param name="Site">The pair, such as <c>S1_D1</c>, or the electrode.</param>
public sealed record SiteQuality(string Site, Grade Grade, Fault Fault)
{
    /// <summary>The scalp coupling index: the wavelengths' correlation in the cardiac band.</summary>
    public double? Coupling { get; init; }

    /// <summary>The peak spectral power of their cross-correlation; 0.5 for a pure pulse.</summary>
    public double? PeakPower { get; init; }

    public double? PulseHz { get; init; }

    /// <summary>The coefficient of variation of the worse wavelength.</summary>
    public double? Variation { get; init; }

    public double? RmsMicrovolts { get; init; }

    public double? MainsMicrovolts { get; init; }
}

/// <summary>A stream's quality over the window that ends at a time.</summary>
public sealed record QualityReport(double Seconds, IReadOnlyList<SiteQuality> Sites)
{
    public double? HeartRateBpm { get; init; }

    /// <summary>The window's largest RMS, over the usable channels, of the change in optical density per second.</summary>
    public double? Motion { get; init; }
}
