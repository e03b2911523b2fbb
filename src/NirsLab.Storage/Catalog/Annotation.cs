namespace NirsLab.Storage.Catalog;

internal enum AnnotationKind
{
    Comment,
    BadSpan,
    BadChannel,
    CorrectedEvent,
    RemovedEvent,
    Approval,
    Flag,
}

/// <summary>Part of the layer that reviewers lay over a session. The session's own file never changes, and one that is taken back stays on record.</summary>
internal sealed class Annotation
{
    public int Id { get; set; }

    public string SessionId { get; set; } = "";

    public Session? Session { get; set; }

    public AnnotationKind Kind { get; set; }

    /// <summary>A comment's moment, a span's start, or an event's right onset.</summary>
    public double? OnsetSeconds { get; set; }

    public double DurationSeconds { get; set; }

    /// <summary>A bad pair or electrode, or an event's right label.</summary>
    public string? Label { get; set; }

    public Guid? EventId { get; set; }

    public string Text { get; set; } = "";

    public string Author { get; set; } = "";

    public DateTime MadeUtc { get; set; }

    public string? RetractedBy { get; set; }

    public DateTime? RetractedUtc { get; set; }
}
