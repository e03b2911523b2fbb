using NirsLab.Analysis.Events;
using NirsLab.Analysis.Quality;
using NirsLab.Analysis.Sessions;

namespace NirsLab.Web.Text;

/// <summary>Puts a session's signal quality and cue timing into words.</summary>
internal static class QualityWording
{
    private const int MaxSitesNamed = 8;
    private const double MsPerSecond = 1000;

    /// <summary>
    /// Returns a paragraph on how usable the channels were, which are left out, and what else went wrong.
    /// </summary>
    /// <param name="usableShare">
    /// The share of the channels' time that was not bad, or null if it was not judged.
    /// </param>
    public static string Of(double? usableShare, ChannelRejection rejection, IReadOnlyList<SessionEvent> events)
    {
        List<string> sentences = [DescribeShare(usableShare)];
        if (rejection.ProblemSites.Count > 0)
        {
            sentences.Add(DescribeSites(rejection.ProblemSites));
        }

        var rejected = string.Join(", ", rejection.RejectedSites);
        sentences.Add(rejected.Length == 0 ? "No channel is left out." : $"Left out of the analyses: {rejected}.");

        var unrecordedCount = events.Count(entry => entry is CueEvent { HasNoSignal: true });
        if (unrecordedCount > 0)
        {
            sentences.Add($"{Wording.Count(unrecordedCount, "cue")} with no signal, left out of the analyses.");
        }

        var notShownCount = events.Count(entry => entry is CueEvent { NotShown: true });
        if (notShownCount > 0)
        {
            sentences.Add($"{Wording.Count(notShownCount, "cue")} not shown.");
        }

        var alarmCount = events.OfType<AlarmEvent>().Count();
        if (alarmCount > 0)
        {
            sentences.Add($"{Wording.Count(alarmCount, "alarm")}.");
        }

        return string.Join(' ', sentences);
    }

    /// <summary>Returns a sentence on how close to plan the cues appeared.</summary>
    public static string Timing(IReadOnlyList<CueEvent> measured)
    {
        if (measured.Count == 0)
        {
            return "No screen measured this session's cues.";
        }

        var errorsMs = measured
            .Select(cue => MsPerSecond * Math.Abs(cue.OnsetSeconds - cue.PlannedOnsetSeconds))
            .Order()
            .ToList();
        var medianMs = errorsMs[errorsMs.Count / 2];
        return $"Of {Wording.Count(errorsMs.Count, "cue")}, half appeared within {medianMs:0} ms of plan, "
            + $"and all within {errorsMs[^1]:0} ms.";
    }

    /// <summary>Returns the cues whose onsets are as a screen measured them.</summary>
    public static List<CueEvent> MeasuredCues(IEnumerable<SessionEvent> events) =>
        [.. events.OfType<CueEvent>().Where(cue => cue is { Measured: true, CorrectedBy: null })];

    /// <summary>
    /// Writes a share of usable signal. It is rounded down, so that 100% means that no window was bad.
    /// </summary>
    public static string Percent(double usableShare) => $"{Math.Floor(100 * usableShare)}%";

    private static string DescribeShare(double? usableShare) =>
        usableShare is { } share ? $"Its channels were usable {Percent(share)} of the time." : "It was not judged.";

    private static string DescribeSites(IReadOnlyList<SiteSummary> sites)
    {
        var parts = sites.Take(MaxSitesNamed).Select(DescribeSite).ToList();
        if (sites.Count > MaxSitesNamed)
        {
            parts.Add($"and {sites.Count - MaxSitesNamed} more");
        }

        return $"{string.Join("; ", parts)}.";
    }

    private static string DescribeSite(SiteSummary site)
    {
        var state = site.BadShare > 0 ? $"{Reseating.NameOf(site.Fault)} {site.BadShare:0%} of the time" : "sound";
        var overruling = site.Override switch
        {
            true => ", masked by the operator",
            false => ", kept by the operator",
            null => "",
        };
        return $"{site.Site}: {state}{overruling}";
    }
}
