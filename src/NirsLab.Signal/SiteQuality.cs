namespace NirsLab.Signal;

/// <summary>
/// The quality of one optical pair or one electrode, over one window. A figure that does not apply is null.
/// </summary>
/// <param name="Site">The pair, such as <c>S1_D1</c>, or the electrode.</param>
public sealed record SiteQuality(string Site, Grade Grade, Fault Fault)
{
    /// <summary>The scalp coupling index: the wavelengths' correlation in the cardiac band.</summary>
    public double? Coupling { get; init; }

    /// <summary>The peak spectral power of the wavelengths' cross-correlation. It is 0.5 for a pure pulse.</summary>
    public double? PeakPower { get; init; }

    public double? PulseHz { get; init; }

    /// <summary>The coefficient of variation of the worse wavelength.</summary>
    public double? Variation { get; init; }

    public double? RmsMicrovolts { get; init; }

    public double? MainsMicrovolts { get; init; }
}
