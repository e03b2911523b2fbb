using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

internal static class EventWording
{
    public static string Kind(SessionEvent entry) => entry switch
    {
        CueEvent => "Cue",
        MarkerEvent => "Marker",
        NoteEvent => "Note",
        AlarmEvent => "Alarm",
        ControlEvent { Action: ControlAction.TookOver } => "Took over",
        ControlEvent control => control.Action.ToString(),
        _ => "Event",
    };

    public static string Detail(SessionEvent entry) => entry switch
    {
        CueEvent cue => $"{cue.Condition}, trial {cue.Trial}, {cue.DurationSeconds:0.0} s{(cue.CutShort ? " (cut short)" : "")}; {Timing(cue)}",
        MarkerEvent { Author: { } author } marker => $"{marker.Label} ({author})",
        MarkerEvent marker => $"{marker.Label}, {marker.DurationSeconds:0.0} s, from the device",
        NoteEvent note => $"{note.Text} ({note.Author})",
        AlarmEvent { ClearedSeconds: { } cleared } alarm => $"{alarm.Message} (Over at {cleared:0.0} s.)",
        AlarmEvent alarm => alarm.Message,
        ControlEvent control => control.Author,
        _ => "",
    };

    private static string Timing(CueEvent cue) => cue.Measured
        ? $"on screen {(cue.OnsetSeconds - cue.PlannedOnsetSeconds) * 1000:+0;−0;0} ms from plan"
        : "planned time, no screen reported it";
}
