namespace NirsLab.Web.Features.Subjects;

/// <summary>What a subject's withdrawal takes away.</summary>
/// <param name="Sessions">Theirs, and replays of theirs, whoever those are filed under.</param>
/// <param name="Decoders">Those that learned from any of the sessions.</param>
/// <param name="Notes">How many comments, marks and imported events lie over the sessions.</param>
internal sealed record Erasure(
    Subject Subject,
    IReadOnlyList<Session> Sessions,
    IReadOnlyList<SavedDecoder> Decoders,
    int Notes
)
{
    /// <summary>Other people's sessions that ran one of the decoders or replayed this subject's feedback. They record what those people saw, so they stay.</summary>
    public IReadOnlyList<Session> Influenced { get; init; } = [];

    public bool ErasesTheSameAs(Erasure other) =>
        Sessions.Select(session => session.Id).SequenceEqual(other.Sessions.Select(session => session.Id))
        && Decoders.Select(decoder => decoder.Id).SequenceEqual(other.Decoders.Select(decoder => decoder.Id));
}
