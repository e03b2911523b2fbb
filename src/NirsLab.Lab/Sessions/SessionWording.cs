namespace NirsLab.Lab.Sessions;

/// <summary>
/// Names sessions for the audit log. The name has the subject's code, so that a search for it finds every download of
/// their data.
/// </summary>
internal static class SessionWording
{
    public static string Name(Session session) => Name(session.Id, session.Subject);

    public static string Name(string? id, Subject? subject) =>
        subject is null ? $"session {id}" : $"session {id} of {subject.Code}";
}
