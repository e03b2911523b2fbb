using NirsLab.Analysis.Feedback;
using NirsLab.Formats.Text;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Feedback;

/// <summary>A stored session's feedback, as far as its study's blinding lets anyone see it.</summary>
/// <param name="Open">Null while it is concealed.</param>
internal sealed record SessionFeedback(
    FeedbackDesign Design,
    (FeedbackUse Use, IReadOnlyList<FeedbackSample> Samples)? Open
)
{
    public static IEnumerable<(FeedbackDisplay?, string)> DisplayOptions =>
        Enum.GetValues<FeedbackDisplay>()
            .Select(display => ((FeedbackDisplay?)display, Words(display)))
            .Prepend((null, "None"));

    /// <summary>Null for a session with no feedback.</summary>
    public static SessionFeedback? Of(Session session, SessionReader reader) =>
        reader.Header.Feedback is { } use
            ? new(use.Design, ArmService.Conceals(session.Study, use.Design) ? null : (use, reader.Feedback()))
            : null;

    public static string Describe(FeedbackUse use) =>
        $"{Words(use.Design.Display)}, driven by "
        + (
            use.FollowsDecoder
                ? "the decoder"
                : $"{use.Design.Region.Describe()} with a full scale of {use.Design.FullScaleMicromolar} µM"
        )
        + "."
        + use.Design.Sham switch
        {
            ShamKind.None => "",
            _ when !use.IsSham => " Real arm.",
            ShamKind.Replay => $" Sham arm: it showed the feedback of session {use.YokedSessionId}.",
            _ => $" Sham arm: it showed {use.Design.ControlRegion.Describe()}.",
        };

    public static string Words(FeedbackDisplay display) =>
        display switch
        {
            FeedbackDisplay.Thermometer => "Thermometer",
            FeedbackDisplay.Bars => "Left and right bars",
            FeedbackDisplay.Sites => "HbO and HbR per site",
            _ => "Four circles",
        };

    public byte[] ToCsv()
    {
        var (use, samples) = Open
            ?? throw new InputException(
                "This study is blinded, and the feedback's values would give the arm away. A supervisor can unblind it."
            );
        using var stream = new MemoryStream();
        using (var table = new TableWriter(stream))
        {
            table.Row("time", "level", "shown", "true", "arm");
            foreach (
                var (sample, (index, name)) in samples.SelectMany(
                    _ => use.LevelNames().Index(),
                    (sample, level) => (sample, level)
                )
            )
            {
                table.Row(
                    sample.Seconds,
                    name,
                    sample.Shown?[index],
                    sample.True?[index],
                    use.IsSham ? "sham" : "real"
                );
            }
        }

        return stream.ToArray();
    }
}
