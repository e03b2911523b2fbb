namespace NirsLab.Web.Text;

/// <summary>Names a session in headings and lists.</summary>
internal static class SessionTitle
{
    /// <summary>Returns the subject's code and what was done, such as "P-01 · finger-tapping".</summary>
    public static string Of(Session session) => $"{session.Subject?.Code ?? "Not filed"} · {TaskOf(session)}";

    /// <summary>Returns the session's protocol, or where its signals came from if it ran none.</summary>
    public static string TaskOf(Session session) => session.ProtocolName ?? session.Source;
}
