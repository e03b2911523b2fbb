using System.Diagnostics;
using NirsLab.Analysis.Events;
using NirsLab.Analysis.Quality;

namespace NirsLab.Web.Text;

/// <summary>Puts a session's events and annotations into words.</summary>
internal static class EventWording
{
    private const double MsPerSecond = 1000;

    /// <summary>Returns a word or two for the kind of an event.</summary>
    public static string Kind(SessionEvent entry) =>
        entry switch
        {
            CueEvent { NotShown: true } => "Not shown",
            CueEvent { HasNoSignal: true } => "No signal",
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

    /// <summary>Returns what there is to say of an event besides its kind and time.</summary>
    public static string Detail(SessionEvent entry)
    {
        if (entry.CorrectedBy is { } reviewer && entry.AsMarker() is { } corrected)
        {
            return $"{corrected.Label}, {corrected.DurationSeconds:0.0} s, as corrected by {reviewer}";
        }

        return entry switch
        {
            CueEvent cue => DescribeCue(cue),
            ResponseEvent response => DescribeResponse(response),
            RatingEvent rating => $"{rating.Value} of {rating.Levels} for “{rating.Question}”",
            MarkerEvent marker => DescribeMarker(marker),
            MaskEvent { Author: { } author } mask => $"{mask.Site} ({author})",
            MaskEvent { IsMasked: true } mask => $"{mask.Site}: {Reseating.NameOf(mask.Fault)}",
            MaskEvent mask => $"{mask.Site} has recovered",
            GapEvent gap => $"{gap.Device}: no samples for {gap.DurationSeconds:0.###} s",
            NoteEvent note => $"{note.Text} ({note.Author})",
            AlarmEvent { ClearedSeconds: { } cleared } alarm => $"{alarm.Message} (Over at {cleared:0.0} s.)",
            AlarmEvent alarm => alarm.Message,
            ControlEvent { Trial: { } trial } control => $"trial {trial} ({control.Author})",
            ControlEvent control => control.Author,
            _ => "",
        };
    }

    /// <summary>Returns what an annotation does, followed by its author's text.</summary>
    public static string Of(Annotation note, bool isLapsed)
    {
        var effect = note.Kind switch
        {
            AnnotationKind.Comment => "",
            AnnotationKind.BadSpan => $"Bad for {note.DurationSeconds:0.0#} s. ",
            AnnotationKind.BadChannel => $"{note.Label} is bad. ",
            AnnotationKind.CorrectedEvent => $"Event corrected to {note.Label}, {note.DurationSeconds:0.0#} s. ",
            AnnotationKind.RemovedEvent => $"Event {note.Label} left out. ",
            AnnotationKind.Approval => isLapsed ? "Approved, which has since lapsed. " : "Approved. ",
            AnnotationKind.Flag => "Flagged. ",
            _ => throw new UnreachableException(),
        };
        return effect + note.Text;
    }

    private static string DescribeCue(CueEvent cue)
    {
        var repeat = cue.IsRepeat ? " again" : "";
        var cut = cue.CutShort ? " (cut short)" : "";
        return $"{cue.Condition}, trial {cue.Trial}{repeat}, {cue.DurationSeconds:0.0} s{cut}; {DescribeTiming(cue)}";
    }

    private static string DescribeTiming(CueEvent cue)
    {
        if (!cue.Measured)
        {
            return "planned time, no screen reported it";
        }

        var lateMs = (cue.OnsetSeconds - cue.PlannedOnsetSeconds) * MsPerSecond;
        var timing = $"on screen {lateMs:+0;−0;0} ms from its planned {cue.PlannedOnsetSeconds:0.000} s";
        return cue.NotShown ? $"{timing}, but not to its end" : timing;
    }

    private static string DescribeResponse(ResponseEvent entry)
    {
        var response = entry.Response;
        var stimulus = entry.Stimulus?.Text is { } text ? $" ({text})" : "";
        var target = response.TargetAnswer == response.Expected ? "target, " : "";
        var verdict = response.IsCorrect ? "correct" : "wrong";
        var outcome = response.Answer is { } answer
            ? $"{verdict} after {answer.ReactionSeconds * MsPerSecond:0} ms"
            : "no answer";
        return $"{entry.Condition}, trial {entry.Trial}, item {entry.Item}{stimulus}: {target}{outcome}";
    }

    private static string DescribeMarker(MarkerEvent marker)
    {
        var withDuration = $"{marker.Label}, {marker.DurationSeconds:0.0} s";
        if (marker.IsImported)
        {
            return $"{withDuration}, imported by {marker.Author}";
        }

        if (marker.Author is null)
        {
            return $"{withDuration}, from the source";
        }

        return marker.DurationSeconds > 0 ? $"{withDuration} ({marker.Author})" : $"{marker.Label} ({marker.Author})";
    }
}
