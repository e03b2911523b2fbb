using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Sessions;

/// <summary>Decides what leaves the lab of a session. Notes, remarks and operators' names never do.</summary>
internal static class SessionExport
{
    /// <summary>
    /// Returns the session's raw recording, with its subject's code and with times counted from its first sample.
    /// </summary>
    public static Recording RecordingOf(SessionStore store, Session session)
    {
        using var reader = store.Open(session);
        return reader.ReadRecording().FromFirstSample() with { SubjectCode = session.Subject?.Code };
    }
}
