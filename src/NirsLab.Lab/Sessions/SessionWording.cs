namespace NirsLab.Lab.Sessions;

/// <summary>Names sessions for the audit log, in which a subject's downloads are found by their code.</summary>
internal static class SessionWording
{
    public static string Name(Session session) => Name(session.Id, session.Subject);

    public static string Name(string? id, Subject? subject) =>
        subject is null ? $"session {id}" : $"session {id} of {subject.Code}";
}
