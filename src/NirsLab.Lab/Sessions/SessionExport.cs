using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Sessions;

/// <summary>Reads a session for export. Notes, remarks and operators' names are never exported.</summary>
internal static class SessionExport
{
    /// <summary>
    /// Returns the session's raw recording, with its subject's code and with times counted from its first sample.
    /// </summary>
    public static Recording RecordingOf(SessionStore store, Session session)
    {
        using var reader = store.Open(session);
        var recording = reader.ReadRecording().FromFirstSample();
        return recording with { SubjectCode = session.Subject?.Code, MissingSignal = reader.Missing().Describe() };
    }
}
