using NirsLab.Formats.Text;
using NirsLab.Lab.Audit;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Feedback;

/// <summary>Exports the feedback that stored sessions gave.</summary>
public sealed class FeedbackService(LabFolder folder, SessionService sessions, SessionStore store)
{
    /// <summary>Returns the shown and the true values of a session's feedback, as a CSV file.</summary>
    public async Task<byte[]> ExportAsync(Caller caller, string sessionId)
    {
        var session = await sessions.GetAsync(caller, sessionId);
        using var reader = store.Open(session);
        var feedback = SessionFeedback.Of(session, reader)
            ?? throw new InputException("This session gave no feedback.");
        if (feedback.Disclosed is null)
        {
            throw new InputException(
                "This study is blinded, and the feedback's values would give the arm away. "
                    + "A supervisor can unblind it."
            );
        }

        var table = ToCsv(feedback.Disclosed, reader.FirstSeconds());
        await folder.AuditAsync(
            caller,
            AuditAction.Exported,
            session.StudyId,
            $"Feedback of {SessionWording.Name(session)}"
        );
        return table;
    }

    /// <param name="firstSeconds">The time of the first sample, from which every export counts.</param>
    private static byte[] ToCsv(DisclosedFeedback feedback, double firstSeconds)
    {
        var arm = feedback.Setup.IsSham ? "sham" : "real";
        var levelNames = feedback.Setup.LevelNames();
        using var content = new MemoryStream();
        using (var table = new TableWriter(content))
        {
            table.Row("time", "level", "shown", "true", "arm");
            foreach (var sample in feedback.Samples)
            {
                foreach (var (level, name) in levelNames.Index())
                {
                    table.Row(sample.Seconds - firstSeconds, name, sample.Shown?[level], sample.True?[level], arm);
                }
            }
        }

        return content.ToArray();
    }
}
