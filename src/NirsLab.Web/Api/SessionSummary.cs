namespace NirsLab.Web.Api;

/// <summary>A session as the API and the command line list it.</summary>
internal sealed record SessionSummary(
    string Id,
    SessionState State,
    double Seconds,
    DateTime StartedUtc,
    string? Study,
    string? Subject,
    string? Protocol,
    string Source,
    double? Quality,
    ReviewState Review,
    int? StudyId,
    int? SubjectId,
    double MissingSeconds,
    string? Damage
)
{
    public static SessionSummary Of(Session session) =>
        new(
            session.Id,
            session.State,
            session.Seconds,
            session.StartedUtc,
            session.Study?.Name,
            session.Subject?.Code,
            session.ProtocolName,
            session.Source,
            session.Quality,
            session.Review,
            session.StudyId,
            session.SubjectId,
            session.MissingSeconds ?? 0,
            session.Damage
        );
}
