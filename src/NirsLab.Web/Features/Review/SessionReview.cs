using NirsLab.Signal;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>A stored session as it opens for review: what is quick to read, and the way to the rest.</summary>
internal sealed class SessionReview
{
    private readonly SessionStore _store;
    private volatile SessionAnalysis? _analysis;

    /// <param name="earlier">Of the same session. Its analysis is kept unless the data under it have been marked otherwise since.</param>
    public SessionReview(SessionStore store, Session session, SessionReview? earlier = null)
    {
        using var reader = store.Open(session);
        _store = store;
        Session = session;
        Header = reader.Header;
        Events = reader.Events();
        Layer = reader.Layer;
        FirstSeconds = reader.FirstSeconds();
        EndSeconds = FirstSeconds + reader.Seconds();
        DataKey = string.Join(
            ' ',
            [
                session.Id,
                $"{session.SubjectId}",
                $"{Events.Count}",
                .. Layer
                    .Annotations.Where(note =>
                        note.Kind is not (AnnotationKind.Comment or AnnotationKind.Approval or AnnotationKind.Flag)
                    )
                    .Select(note => $"{note.Id}"),
            ]
        );
        _analysis = earlier?.DataKey == DataKey ? earlier._analysis : null;
    }

    public Session Session { get; }

    public SessionHeader Header { get; }

    public IReadOnlyList<SessionEvent> Events { get; }

    public Layer Layer { get; }

    public double FirstSeconds { get; }

    public double EndSeconds { get; }

    public bool HasSamples => EndSeconds > FirstSeconds;

    /// <summary>Changes whenever analyses must run again.</summary>
    public string DataKey { get; }

    public IReadOnlyList<Marker> Markers => [.. Events.Select(entry => entry.AsMarker()).OfType<Marker>()];

    /// <summary>The markers that stand for a task, which an operator's own do not.</summary>
    public IReadOnlyList<Marker> Tasks =>
        [
            .. Events
                .Where(entry => entry is not MarkerEvent { IsOperators: true })
                .Select(entry => entry.AsMarker())
                .OfType<Marker>(),
        ];

    public double? AgeYears => Header.AgeYears ?? Session.Subject?.AgeIn(Session.StartedUtc);

    public bool IsLapsed(Annotation note) =>
        note.Kind == AnnotationKind.Approval && Session.Review != ReviewState.Approved;

    public T Read<T>(Func<SessionReader, T> read)
    {
        using var reader = _store.Open(Session);
        return read(reader);
    }

    /// <summary>Slow the first time.</summary>
    public SessionAnalysis Analysis(PipelineDesign design, CancellationToken cancellation) =>
        _analysis is { } known && known.Design.Name == design.Name
            ? known
            : _analysis = Read(reader => new SessionAnalysis(
                reader.ReadForAnalysis(),
                design,
                AgeYears,
                reader.Quality(),
                Events,
                Layer.BadSites,
                cancellation
            ));
}
