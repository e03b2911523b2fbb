using NirsLab.Analysis.Quality;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Shell;

namespace NirsLab.Web.Features.Review;

internal static class QualityWording
{
    private const int MostNamed = 8;

    public static string Of(double? quality, SessionAnalysis analysis, IReadOnlyList<SessionEvent> events)
    {
        var gaps = events.OfType<GapEvent>().ToList();
        var alarms = events.OfType<AlarmEvent>().Count();
        var notShown = events.Count(entry => entry is CueEvent { NotShown: true });
        string?[] parts =
        [
            quality is null
                ? "It was not judged."
                : $"Its channels were usable {Math.Floor(100 * quality.Value)}% of the time.",
            analysis.Trouble.Count == 0
                ? null
                : $"{string.Join("; ", analysis.Trouble.Take(MostNamed).Select(Describe))}{(analysis.Trouble.Count > MostNamed ? $"; and {analysis.Trouble.Count - MostNamed} more" : "")}.",
            analysis.Excluded.Count == 0
                ? "No channel is left out."
                : $"Left out of the analyses: {string.Join(", ", analysis.Excluded)}.",
            gaps.Count == 0
                ? null
                : $"{Wording.Count(gaps.Count, "gap")}, {gaps.Sum(gap => gap.DurationSeconds):0.0#} s in all.",
            notShown == 0 ? null : $"{Wording.Count(notShown, "cue")} not shown.",
            alarms == 0 ? null : $"{Wording.Count(alarms, "alarm")}.",
        ];
        return string.Join(' ', parts.OfType<string>());
    }

    public static string Timing(IReadOnlyList<CueEvent> measured)
    {
        var errors = measured
            .Select(cue => 1000 * Math.Abs(cue.OnsetSeconds - cue.PlannedOnsetSeconds))
            .Order()
            .ToList();
        return errors.Count == 0
            ? "No screen measured this session's cues."
            : $"Of {Wording.Count(errors.Count, "cue")}, half appeared within {errors[errors.Count / 2]:0} ms of plan, and all within {errors[^1]:0} ms.";
    }

    public static List<CueEvent> MeasuredCues(IEnumerable<SessionEvent> events) =>
        [.. events.OfType<CueEvent>().Where(cue => cue is { Measured: true, CorrectedBy: null })];

    private static string Describe(SiteSummary site) =>
        $"{site.Site}: "
        + (site.BadShare > 0 ? $"{Reseating.Words(site.Fault)} {site.BadShare:0%} of the time" : "sound")
        + (
            site.Override switch
            {
                true => ", masked by the operator",
                false => ", kept by the operator",
                _ => "",
            }
        );
}
