using NirsLab.Analysis.Events;
using NirsLab.Signal;
using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Sessions;

/// <summary>Decides which pairs and electrodes of a session are left out of its analyses.</summary>
/// <param name="Reports">The quality of every site, window by window.</param>
/// <param name="ProblemSites">The sites that were ever bad or overruled, the worst first.</param>
/// <param name="RejectedSites">The names of the sites that no analysis uses.</param>
public sealed record ChannelRejection(
    IReadOnlyList<QualityReport> Reports,
    IReadOnlyList<SiteSummary> ProblemSites,
    IReadOnlyList<string> RejectedSites
)
{
    /// <summary>
    /// Rejects the sites that were bad for most of the session, and those that a person marked as bad.
    /// </summary>
    public static ChannelRejection Of(SessionData session)
    {
        var reports = session.StoredQuality.Count > 0 ? session.StoredQuality : Assess(session.Recording);
        var problemSites = Summarize(reports, LastOverrides(session.Events));
        var rejectedByQuality = problemSites.Where(site => site.IsRejected).Select(site => site.Site);
        return new ChannelRejection(reports, problemSites, [.. rejectedByQuality.Union(session.Marks.Sites)]);
    }

    /// <summary>Grades the main stream and the EEG of a recording whose quality nobody followed live.</summary>
    public static IReadOnlyList<QualityReport> Assess(Recording recording)
    {
        var reports = new List<QualityReport>();
        foreach (var stream in recording.Streams)
        {
            var isMainSignal = stream == recording.Main && stream.Info.Kind != StreamKind.Aux;
            if (isMainSignal || stream.Info.Kind == StreamKind.Eeg)
            {
                reports.AddRange(QualityMonitor.Skim(stream));
            }
        }

        return reports;
    }

    /// <summary>Returns the share of all sites' windows that were not bad, or null if none was graded.</summary>
    public static double? UsableShare(IEnumerable<QualityReport> reports)
    {
        var windows = reports.SelectMany(report => report.Sites).ToList();
        if (windows.Count == 0)
        {
            return null;
        }

        return (double)windows.Count(window => window.Grade != Grade.Bad) / windows.Count;
    }

    private static Dictionary<string, bool?> LastOverrides(IEnumerable<SessionEvent> events)
    {
        var overrides = new Dictionary<string, bool?>();
        foreach (var mask in events.OfType<MaskEvent>().Where(mask => mask.Author is not null))
        {
            overrides[mask.Site] = mask.Override;
        }

        return overrides;
    }

    private static List<SiteSummary> Summarize(IEnumerable<QualityReport> reports, Dictionary<string, bool?> overrides)
    {
        var summaries = new List<(int BadCount, SiteSummary Summary)>();
        foreach (var windows in reports.SelectMany(report => report.Sites).GroupBy(window => window.Site))
        {
            var badWindows = windows.Where(window => window.Grade == Grade.Bad).ToList();
            var lastOverride = overrides.GetValueOrDefault(windows.Key);
            if (badWindows.Count > 0 || lastOverride is not null)
            {
                var badShare = (double)badWindows.Count / windows.Count();
                var summary = new SiteSummary(windows.Key, badShare, CommonestFault(badWindows), lastOverride);
                summaries.Add((badWindows.Count, summary));
            }
        }

        return [.. summaries.OrderByDescending(entry => entry.BadCount).Select(entry => entry.Summary)];
    }

    private static Fault CommonestFault(List<SiteQuality> badWindows) =>
        badWindows.Count == 0 ? default : badWindows.CountBy(window => window.Fault).MaxBy(count => count.Value).Key;
}
