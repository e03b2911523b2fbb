using NirsLab.Analysis.Studies;

namespace NirsLab.Lab.Studies;

/// <summary>A session with its place among its subject's sessions of the same protocol.</summary>
/// <param name="Number">
/// The place, counted from 1. A session that is left out still counts, since the subject had the practice.
/// </param>
public sealed record NumberedSession(Session Session, int Number)
{
    public string Subject => Session.Subject!.Code;

    public SessionKey Key => new(Session.Id, Subject, Number);
}

/// <summary>Everything that the catalog holds of one study, for the study view.</summary>
/// <param name="Sessions">The study's sessions, oldest first.</param>
public sealed record StudyResults(
    Study Study,
    IReadOnlyList<Subject> Subjects,
    IReadOnlyList<Session> Sessions,
    IReadOnlyList<SavedDecoder> Decoders
)
{
    /// <summary>The protocol name under which imports and free recordings are grouped.</summary>
    public const string NoProtocol = "";

    /// <summary>The names of the protocols, starting with the one that has most sessions to analyse.</summary>
    public IReadOnlyList<string> Protocols { get; } =
    [
        .. Sessions
            .GroupBy(ProtocolOf)
            .OrderByDescending(sessions => sessions.Count(IsUsable))
            .ThenBy(sessions => sessions.Key, StringComparer.Ordinal)
            .Select(sessions => sessions.Key),
    ];

    /// <summary>
    /// Whether each session that ran in an arm gave sham feedback, by its id. It is empty while the study is blinded.
    /// </summary>
    public IReadOnlyDictionary<string, bool> ShamBySession { get; init; } = new Dictionary<string, bool>();

    public static string ProtocolOf(Session session) => session.ProtocolName ?? NoProtocol;

    public static string Title(string protocol) => protocol == NoProtocol ? "No protocol" : protocol;

    public static bool IsUsable(Session session) => Exclusion(session) is null;

    /// <summary>Returns the word for why group analyses leave a session out, or null if they use it.</summary>
    public static string? Exclusion(Session session) =>
        session switch
        {
            { ReplayOfId: not null } => "replayed",
            { State: SessionState.Running } => "running",
            { State: SessionState.Aborted } => "aborted",
            { Review: ReviewState.Flagged } => "flagged",
            _ => null,
        };

    /// <summary>Lists a protocol's sessions that group analyses use, by subject and then by date.</summary>
    public List<NumberedSession> Usable(string protocol)
    {
        var bySubject = Sessions
            .Where(session => ProtocolOf(session) == protocol && session.ReplayOfId is null)
            .GroupBy(session => session.Subject!.Code)
            .OrderBy(sessions => sessions.Key, StringComparer.Ordinal);
        var numbered = bySubject.SelectMany(sessions =>
            sessions.Select((session, index) => new NumberedSession(session, index + 1))
        );
        return [.. numbered.Where(entry => IsUsable(entry.Session))];
    }
}
