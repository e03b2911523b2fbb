using NirsLab.Analysis.Events;
using NirsLab.Protocols.Design;

namespace NirsLab.Analysis.Sessions;

/// <summary>Decides which of a session's events an analysis may take for trials.</summary>
public static class TrialSelection
{
    /// <summary>
    /// Returns the markers that are trials. Left out are cues that were cut short, not shown or not recorded,
    /// operators' remarks, and
    /// whatever touches a bad span.
    /// </summary>
    /// <param name="protocol">The protocol that the session ran, or null if it ran none.</param>
    public static IReadOnlyList<Marker> Select(IEnumerable<SessionEvent> events, Protocol? protocol, BadMarks marks)
    {
        var trials = new List<Marker>();
        foreach (var entry in events)
        {
            if (entry.AsMarker() is not { } marker || IsIncompleteCue(entry) || IsRemark(entry, protocol))
            {
                continue;
            }

            if (!marks.Spans.Any(span => span.Touches(marker)))
            {
                trials.Add(marker);
            }
        }

        return trials;
    }

    /// <summary>Returns every cue and marker, whether or not it may be analysed.</summary>
    public static IReadOnlyList<Marker> AllMarkers(IEnumerable<SessionEvent> events) =>
        [.. events.Select(entry => entry.AsMarker()).OfType<Marker>()];

    /// <summary>
    /// Returns the markers that stand for something that the subject did, which an operator's markers do not.
    /// </summary>
    public static IReadOnlyList<Marker> TaskMarkers(IEnumerable<SessionEvent> events) =>
        AllMarkers(events.Where(entry => entry is not MarkerEvent { IsOperators: true }));

    private static bool IsIncompleteCue(SessionEvent entry) =>
        entry is CueEvent cue && (cue.CutShort || cue.NotShown || cue.HasNoSignal);

    // In a session with a protocol, an operator's marker is a remark unless it has been amended to one of the
    // conditions.
    private static bool IsRemark(SessionEvent entry, Protocol? protocol)
    {
        if (entry is not MarkerEvent { IsOperators: true } marker)
        {
            return false;
        }

        var conditions = protocol?.Conditions ?? [];
        return conditions.Count > 0 && !conditions.Any(condition => condition.Name == marker.Label);
    }
}
