namespace NirsLab.Storage.Catalog;

/// <summary>Says what a reviewer has marked or decided.</summary>
public enum AnnotationKind
{
    Comment,
    BadSpan,
    BadChannel,
    CorrectedEvent,
    RemovedEvent,
    Approval,
    Flag,
}

/// <summary>
/// A reviewer's comment, mark, correction or verdict on a session. The session's own file never changes, and an
/// annotation that
/// is taken back stays on record.
/// </summary>
public sealed class Annotation
{
    public int Id { get; set; }

    public string SessionId { get; set; } = "";

    public Session? Session { get; set; }

    public AnnotationKind Kind { get; set; }

    /// <summary>This is a comment's time, a span's start, or an event's corrected onset.</summary>
    public double? OnsetSeconds { get; set; }

    public double DurationSeconds { get; set; }

    /// <summary>This is a bad pair or electrode, or an event's corrected label.</summary>
    public string? Label { get; set; }

    public Guid? EventId { get; set; }

    public string Text { get; set; } = "";

    public string Author { get; set; } = "";

    public DateTime MadeUtc { get; set; }

    public string? RetractedBy { get; set; }

    public DateTime? RetractedUtc { get; set; }
}
