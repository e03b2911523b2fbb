using NirsLab.Analysis.Events;
using NirsLab.Analysis.Sessions;
using NirsLab.Lab.Logging;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Review;

/// <summary>
/// A stored session as it opens for review. It holds what is quick to read, and reads the rest when asked.
/// </summary>
public sealed class SessionReview
{
    private readonly SessionStore _store;
    private readonly FaultLog _faults;
    private volatile PreparedSession? _prepared;

    private SessionReview(SessionStore store, FaultLog faults, Session session, SessionReader reader)
    {
        _store = store;
        _faults = faults;
        Session = session;
        Header = reader.Header;
        Events = reader.Events();
        Layer = reader.Layer;
        Missing = reader.Missing();
        FirstSeconds = reader.FirstSeconds();
        EndSeconds = FirstSeconds + reader.Seconds();

        DataKey = $"{session.Id} {session.SubjectId} {Events.Count} {string.Join(' ', MarkIds)}";
    }

    public Session Session { get; }

    public SessionHeader Header { get; }

    public IReadOnlyList<SessionEvent> Events { get; }

    public Layer Layer { get; }

    public MissingSignal Missing { get; }

    /// <summary>The time of the first sample, on the session's clock.</summary>
    public double FirstSeconds { get; }

    public double EndSeconds { get; }

    public bool HasSamples => EndSeconds > FirstSeconds;

    /// <summary>A text that changes whenever the session's analyses must run again.</summary>
    public string DataKey { get; }

    /// <summary>Every cue and marker, whether or not it may be analysed.</summary>
    public IReadOnlyList<Marker> Markers => TrialSelection.AllMarkers(Events);

    /// <summary>The markers that stand for a task. Those that the operator set are left out.</summary>
    public IReadOnlyList<Marker> Tasks => TrialSelection.TaskMarkers(Events);

    public double? AgeYears => Session.AgeYears(Header);

    private IEnumerable<int> MarkIds => Layer.Annotations.Where(ChangesData).Select(note => note.Id);

    /// <summary>Reads a session's header, events and layer.</summary>
    /// <param name="earlier">
    /// An earlier review of the same session. Its analysis is kept unless the data have been marked since.
    /// </param>
    public static SessionReview Open(SessionStore store, FaultLog faults, Session session, SessionReview? earlier)
    {
        using var reader = store.Open(session);
        var review = new SessionReview(store, faults, session, reader);
        if (earlier?.DataKey == review.DataKey)
        {
            review._prepared = earlier._prepared;
        }

        return review;
    }

    /// <summary>
    /// Returns whether an annotation is an approval that no longer holds. A session that is approved cannot be approved
    /// again, so every approval but the last has lapsed.
    /// </summary>
    public bool IsLapsed(Annotation note)
    {
        if (note.Kind != AnnotationKind.Approval)
        {
            return false;
        }

        var hasLaterApproval = Layer.Annotations.Any(other => other.Kind == note.Kind && other.Id > note.Id);
        return hasLaterApproval || Session.Review != ReviewState.Approved;
    }

    /// <summary>Names what differs from an earlier review of the same session.</summary>
    internal List<string> ChangesSince(SessionReview earlier)
    {
        (bool IsChanged, string Name)[] parts =
        [
            (!MarkIds.SequenceEqual(earlier.MarkIds), "its marks and corrections"),
            (!Layer.Added.SequenceEqual(earlier.Layer.Added), "its imported events"),
            (Session.SubjectId != earlier.Session.SubjectId, "its subject"),
            (Session.Remarks != earlier.Session.Remarks, "its remarks"),
            (Session.Review != earlier.Session.Review, "its verdict"),
            (Session.State != earlier.Session.State, "it has ended"),
        ];
        return [.. parts.Where(part => part.IsChanged).Select(part => part.Name)];
    }

    /// <summary>Opens the session's file, reads something from it, and closes it again.</summary>
    public T Read<T>(Func<SessionReader, T> read)
    {
        using var reader = _store.Open(Session);
        return read(reader);
    }

    /// <summary>
    /// Returns the session run through a pipeline. This is slow the first time, so call it from a job.
    /// </summary>
    public PreparedSession Analysis(PipelineDesign design, CancellationToken cancellation)
    {
        if (_prepared is { } known && known.Design.Name == design.Name)
        {
            return known;
        }

        var data = Read(reader => reader.ReadSessionData()) with { AgeYears = AgeYears };
        var prepared = PreparedSession.Prepare(data, design, cancellation);
        if (prepared.Failure is { } failure)
        {
            _faults.Report("Preparing a session", failure);
        }

        _prepared = prepared;
        return prepared;
    }

    private static bool ChangesData(Annotation note) =>
        note.Kind != AnnotationKind.Comment && !AnnotationRules.IsVerdict(note.Kind);
}
