using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Storage.Catalog;

namespace NirsLab.Storage.Sessions;

/// <summary>
/// The events and annotations that have been added to a session since it was recorded. The session's file never
/// changes.
/// </summary>
/// <param name="Added">The events that were imported from tables.</param>
/// <param name="Annotations">The reviewers' annotations that have not been taken back, oldest first.</param>
public sealed record Layer(IReadOnlyList<SessionEvent> Added, IReadOnlyList<Annotation> Annotations)
{
    public static Layer None { get; } = new([], []);

    /// <summary>The spans and channels that the annotations mark as bad.</summary>
    public BadMarks Marks
    {
        get
        {
            var spans = Annotations.Where(note => note.Kind == AnnotationKind.BadSpan).Select(SpanOf);
            var sites = Annotations.Where(note => note.Kind == AnnotationKind.BadChannel).Select(note => note.Label!);
            return new BadMarks([.. spans], sites.ToHashSet());
        }
    }

    /// <summary>Returns the recorded and the added events in order of time, as reviewers have amended them.</summary>
    internal IReadOnlyList<SessionEvent> ApplyTo(IEnumerable<SessionEvent> recorded)
    {
        var lastAmendments = new Dictionary<Guid, Annotation>();
        foreach (var note in Annotations)
        {
            if (note.EventId is { } eventId)
            {
                lastAmendments[eventId] = note;
            }
        }

        var events = new List<SessionEvent>();
        foreach (var entry in recorded.Concat(Added))
        {
            var amendment = lastAmendments.GetValueOrDefault(entry.Id);
            if (amendment?.Kind != AnnotationKind.RemovedEvent)
            {
                events.Add(Correct(entry, amendment));
            }
        }

        return [.. events.OrderBy(entry => entry.OnsetSeconds)];
    }

    private static BadSpan SpanOf(Annotation note)
    {
        var onsetSeconds = note.OnsetSeconds!.Value;
        return new BadSpan(onsetSeconds, onsetSeconds + note.DurationSeconds);
    }

    private static SessionEvent Correct(SessionEvent entry, Annotation? correction)
    {
        if (correction is not { OnsetSeconds: { } onsetSeconds, Label: { } label })
        {
            return entry;
        }

        return entry switch
        {
            CueEvent cue => cue with
            {
                OnsetSeconds = onsetSeconds,
                DurationSeconds = correction.DurationSeconds,
                Condition = label,
                NotShown = false,
                CutShort = false,
                CorrectedBy = correction.Author,
            },
            MarkerEvent marker => marker with
            {
                OnsetSeconds = onsetSeconds,
                DurationSeconds = correction.DurationSeconds,
                Label = label,
                CorrectedBy = correction.Author,
            },
            _ => entry,
        };
    }
}
