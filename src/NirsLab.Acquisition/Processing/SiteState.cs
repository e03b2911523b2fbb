using NirsLab.Signal;

namespace NirsLab.Acquisition.Processing;

/// <summary>Holds one pair's or electrode's quality, and whether it is masked.</summary>
/// <param name="Override">
/// True when the operator has masked it, and false when they use it whatever its quality.
/// </param>
public sealed record SiteState(Site Site, SiteQuality? Quality, bool IsMasked, bool? Override);
