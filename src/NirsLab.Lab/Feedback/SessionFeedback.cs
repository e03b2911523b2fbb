using NirsLab.Analysis.Feedback;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Feedback;

/// <summary>The arm and the values of a session's feedback, which a blinded study conceals.</summary>
public sealed record DisclosedFeedback(FeedbackSetup Setup, IReadOnlyList<FeedbackSample> Samples);

/// <summary>A stored session's feedback, as far as its study's blinding lets anyone see it.</summary>
/// <param name="Disclosed">The arm and the values, or null while they are concealed.</param>
public sealed record SessionFeedback(FeedbackDesign Design, DisclosedFeedback? Disclosed)
{
    /// <summary>Reads a session's feedback, or returns null if it gave none.</summary>
    public static SessionFeedback? Of(Session session, SessionReader reader)
    {
        if (reader.Header.Feedback is not { } setup)
        {
            return null;
        }

        var isConcealed = ArmService.Conceals(session.Study, setup.Design);
        var disclosed = isConcealed ? null : new DisclosedFeedback(setup, ShownFeedback.Of(reader, setup.Design));
        return new SessionFeedback(setup.Design, disclosed);
    }
}
