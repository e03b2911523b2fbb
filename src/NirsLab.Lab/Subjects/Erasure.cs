using NirsLab.Storage.Backups;

namespace NirsLab.Lab.Subjects;

/// <summary>Everything that a subject's withdrawal takes away.</summary>
/// <param name="Sessions">The subject's sessions and their replays, whoever those are filed under.</param>
/// <param name="Decoders">The decoders that learned from any of the sessions.</param>
/// <param name="Notes">How many comments, marks and imported events the sessions have.</param>
public sealed record Erasure(
    Subject Subject,
    IReadOnlyList<Session> Sessions,
    IReadOnlyList<SavedDecoder> Decoders,
    int Notes
)
{
    /// <summary>
    /// Other people's sessions that ran one of the decoders or may have replayed this subject's feedback. They record
    /// what those
    /// people saw, so they stay.
    /// </summary>
    public IReadOnlyList<Session> Influenced { get; init; } = [];

    /// <summary>The backups that hold the subject. They stay until an administrator deletes them.</summary>
    public SubjectCopies Copies { get; init; } = new([]);

    private IEnumerable<string> SessionIds => Sessions.Select(session => session.Id);

    private IEnumerable<int> DecoderIds => Decoders.Select(decoder => decoder.Id);

    public bool ErasesSession(string? id) => SessionIds.Contains(id);

    public bool ErasesTheSameAs(Erasure other) =>
        SessionIds.SequenceEqual(other.SessionIds) && DecoderIds.SequenceEqual(other.DecoderIds);
}
