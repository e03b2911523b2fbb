using NirsLab.Analysis.Quality;
using NirsLab.Protocols.Scoring;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

internal static class EventWording
{
    public static string Kind(SessionEvent entry) =>
        entry switch
        {
            CueEvent { NotShown: true } => "Not shown",
            CueEvent => "Cue",
            ResponseEvent => "Response",
            RatingEvent => "Rating",
            MarkerEvent => "Marker",
            MaskEvent mask => mask.IsMasked ? "Masked" : "In use",
            GapEvent => "Gap",
            NoteEvent => "Note",
            AlarmEvent => "Alarm",
            ControlEvent { Action: ControlAction.TookOver } => "Took over",
            ControlEvent control => control.Action.ToString(),
            _ => "Event",
        };

    public static string Of(Annotation note, bool isLapsed) =>
        note.Kind switch
        {
            AnnotationKind.Comment => "",
            AnnotationKind.BadSpan => $"Bad for {note.DurationSeconds:0.0#} s. ",
            AnnotationKind.BadChannel => $"{note.Label} is bad. ",
            AnnotationKind.CorrectedEvent => $"Event corrected to {note.Label}, {note.DurationSeconds:0.0#} s. ",
            AnnotationKind.RemovedEvent => $"Event {note.Label} left out. ",
            AnnotationKind.Approval => isLapsed ? "Approved, which has since lapsed. " : "Approved. ",
            _ => "Flagged. ",
        } + note.Text;

    public static string Detail(SessionEvent entry) =>
        entry switch
        {
            { CorrectedBy: { } author } when entry.AsMarker() is { } marker =>
                $"{marker.Label}, {marker.DurationSeconds:0.0} s, as corrected by {author}",
            CueEvent cue =>
                $"{cue.Condition}, trial {cue.Trial}{(cue.IsRepeat ? " again" : "")}, {cue.DurationSeconds:0.0} s{(cue.CutShort ? " (cut short)" : "")}; {Timing(cue)}",
            ResponseEvent response =>
                $"{response.Condition}, trial {response.Trial}, item {response.Item}{(response.Stimulus?.Text is { } text ? $" ({text})" : "")}: {Outcome(response.Response)}",
            RatingEvent rating => $"{rating.Value} of {rating.Levels} for “{rating.Question}”",
            MarkerEvent { IsImported: true } marker =>
                $"{marker.Label}, {marker.DurationSeconds:0.0} s, imported by {marker.Author}",
            MarkerEvent { Author: { } author } marker =>
                $"{marker.Label}{(marker.DurationSeconds > 0 ? $", {marker.DurationSeconds:0.0} s" : "")} ({author})",
            MarkerEvent marker => $"{marker.Label}, {marker.DurationSeconds:0.0} s, from the source",
            MaskEvent { Author: { } author } mask => $"{mask.Site} ({author})",
            MaskEvent mask => mask.IsMasked
                ? $"{mask.Site}: {Reseating.Words(mask.Fault)}"
                : $"{mask.Site} has recovered",
            GapEvent gap => $"{gap.Device}: no samples for {gap.DurationSeconds:0.###} s",
            NoteEvent note => $"{note.Text} ({note.Author})",
            AlarmEvent { ClearedSeconds: { } cleared } alarm => $"{alarm.Message} (Over at {cleared:0.0} s.)",
            AlarmEvent alarm => alarm.Message,
            ControlEvent { Trial: { } trial } control => $"trial {trial} ({control.Author})",
            ControlEvent control => control.Author,
            _ => "",
        };

    private static string Outcome(Response response) =>
        (response.TargetAnswer == response.Expected ? "target, " : "")
        + (
            response.Answer is { } answer
                ? $"{(response.IsCorrect ? "correct" : "wrong")} after {answer.ReactionSeconds * 1000:0} ms"
                : "no answer"
        );

    private static string Timing(CueEvent cue) =>
        cue.Measured
            ? $"on screen {(cue.OnsetSeconds - cue.PlannedOnsetSeconds) * 1000:+0;−0;0} ms from its planned {cue.PlannedOnsetSeconds:0.000} s{(cue.NotShown ? ", but not to its end" : "")}"
            : "planned time, no screen reported it";
}
