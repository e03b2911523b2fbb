using NirsLab.Signal;

namespace NirsLab.Analysis.Sessions;

/// <summary>A pair or electrode that was bad, or was overruled by the operator, for some of a session.</summary>
/// <param name="BadShare">The share of the session's windows in which the site was bad.</param>
/// <param name="Fault">The fault that the site had most often.</param>
/// <param name="Override">The operator's last choice: true for masked, false for kept, and null for none.</param>
public sealed record SiteSummary(string Site, double BadShare, Fault Fault, bool? Override)
{
    private const double MaxBadShare = 0.5;

    /// <summary>Whether analyses leave the site out.</summary>
    public bool IsRejected => Override ?? (BadShare > MaxBadShare);
}
