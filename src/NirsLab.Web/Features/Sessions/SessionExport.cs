using NirsLab.Formats;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Sessions;

internal static class SessionExport
{
    public static void Write(SessionStore store, Session session, string path)
    {
        using var reader = store.Open(session);
        RecordingFiles.Write(reader.ReadRecording() with { SubjectCode = session.Subject?.Code }, path);
    }
}
