using NirsLab.Analysis.Decoding;
using NirsLab.Lab.Feedback;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>
/// The review page's first tab: a session's facts, quality, response, notes, decoder, feedback and events.
/// </summary>
public sealed partial class SummaryView
{
    private IReadOnlyList<DecoderDecision> ReadDecisions() => Review.Read(reader => reader.DecoderDecisions());

    private SessionFeedback ReadFeedback() => Review.Read(reader => SessionFeedback.Of(Review.Session, reader)!);
}
