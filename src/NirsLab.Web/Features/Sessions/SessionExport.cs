using NirsLab.Formats;
using NirsLab.Formats.Text;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Sessions;

/// <summary>What leaves the lab of a session. Notes, remarks and operators' names never do.</summary>
internal static class SessionExport
{
    /// <summary>Returns notices of what the format could not hold.</summary>
    public static IReadOnlyList<string> Write(SessionStore store, Session session, string path) =>
        RecordingFiles.Write(RecordingOf(store, session), path);

    public static Recording RecordingOf(SessionStore store, Session session)
    {
        using var reader = store.Open(session);
        return reader.ReadRecording().FromFirstSample() with { SubjectCode = session.Subject?.Code };
    }

    /// <param name="firstSeconds">Of the first sample, from which every export counts.</param>
    public static void WriteEvents(IEnumerable<SessionEvent> events, double firstSeconds, Stream stream)
    {
        using var table = new TableWriter(stream);
        table.Row(
            "onset",
            "duration",
            "label",
            "amplitude",
            "event_kind",
            "trial",
            "planned_onset",
            "item",
            "stimulus",
            "target",
            "answer",
            "correct",
            "reaction_time",
            "simulated"
        );
        foreach (var entry in events)
        {
            object?[]? cells = entry switch
            {
                CueEvent cue =>
                [
                    cue.DurationSeconds,
                    cue.AsMarker().Label,
                    1,
                    "cue",
                    cue.Trial,
                    cue.PlannedOnsetSeconds - firstSeconds,
                ],
                MarkerEvent marker => [marker.DurationSeconds, marker.Label, marker.Value, "marker"],
                ResponseEvent { Response: var response } item =>
                [
                    null,
                    item.Condition,
                    null,
                    "response",
                    item.Trial,
                    item.PlannedOnsetSeconds - firstSeconds,
                    item.Item,
                    item.Stimulus?.Text,
                    response.TargetAnswer is null ? null : response.TargetAnswer == response.Expected,
                    response.Answer?.Value,
                    response.IsCorrect,
                    response.Answer?.ReactionSeconds,
                    item.Simulated,
                ],
                RatingEvent rating =>
                [
                    null,
                    rating.Question,
                    null,
                    "rating",
                    null,
                    null,
                    null,
                    null,
                    null,
                    rating.Value,
                    null,
                    rating.ReactionSeconds,
                    rating.Simulated,
                ],
                _ => null,
            };
            if (cells is not null)
            {
                table.Row([entry.OnsetSeconds - firstSeconds, .. cells, .. new object?[13 - cells.Length]]);
            }
        }
    }
}
