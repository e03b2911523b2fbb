namespace NirsLab.Web.Features.Montages;

/// <summary>Puts a montage into words for its pages.</summary>
internal static class MontageWording
{
    /// <summary>Counts a montage's optodes, channels and electrodes.</summary>
    public static string Summarize(Montage montage)
    {
        var sources = Wording.Count(montage.Sources.Count, "source");
        var detectors = Wording.Count(montage.Detectors.Count, "detector");
        var channels = Wording.Count(montage.Pairs.Count, "channel");
        var shortCount = montage.Pairs.Count(montage.IsShort);
        var electrodes = Wording.Count(montage.Electrodes.Count, "electrode");
        return $"{sources}, {detectors}, {channels} ({shortCount} short), {electrodes}";
    }
}
