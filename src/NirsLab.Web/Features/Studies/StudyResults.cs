namespace NirsLab.Web.Features.Studies;

/// <param name="Number">Its place among the subject's sessions of that protocol. One that is left out still counts, since the subject had the practice.</param>
internal sealed record NumberedSession(Session Session, int Number)
{
    public string Subject => Session.Subject!.Code;
}

/// <summary>What the catalog holds of one study.</summary>
/// <param name="Sessions">Oldest first.</param>
internal sealed record StudyResults(
    Study Study,
    IReadOnlyList<Subject> Subjects,
    IReadOnlyList<Session> Sessions,
    IReadOnlyList<SavedDecoder> Decoders
)
{
    /// <summary>Stands for imports and free recordings.</summary>
    public const string NoProtocol = "";

    /// <summary>The one with most sessions to analyse comes first.</summary>
    public IReadOnlyList<string> Protocols { get; } =
    [
        .. Sessions
            .GroupBy(ProtocolOf)
            .OrderByDescending(own => own.Count(IsUsable))
            .ThenBy(own => own.Key, StringComparer.Ordinal)
            .Select(own => own.Key),
    ];

    /// <summary>Each allocated subject's arm. Empty while the study is blinded.</summary>
    public IReadOnlyDictionary<string, bool> ShamByCode { get; init; } = new Dictionary<string, bool>();

    public static string ProtocolOf(Session session) => session.ProtocolName ?? NoProtocol;

    public static string Title(string protocol) => protocol == NoProtocol ? "No protocol" : protocol;

    public static bool IsUsable(Session session) => Exclusion(session) is null;

    /// <summary>Why group analyses leave it out; null if they do not.</summary>
    public static string? Exclusion(Session session) =>
        session switch
        {
            { ReplayOfId: not null } => "replayed",
            { State: SessionState.Running } => "running",
            { State: SessionState.Aborted } => "aborted",
            { Review: ReviewState.Flagged } => "flagged",
            _ => null,
        };

    public List<NumberedSession> Usable(string protocol) =>
        [
            .. Sessions
                .Where(session => ProtocolOf(session) == protocol && session.ReplayOfId is null)
                .GroupBy(session => session.Subject!.Code)
                .OrderBy(own => own.Key, StringComparer.Ordinal)
                .SelectMany(own => own.Select((session, index) => new NumberedSession(session, index + 1)))
                .Where(numbered => IsUsable(numbered.Session)),
        ];
}
