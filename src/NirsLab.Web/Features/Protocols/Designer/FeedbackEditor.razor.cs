using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;
using NirsLab.Web.Components.Forms;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>
/// Edits what a protocol shows the subject of their own signal, and its sham. Null means no feedback.
/// </summary>
public sealed partial class FeedbackEditor
{
    private static readonly (FeedbackSource, string)[] DriverOptions =
    [
        (FeedbackSource.DecoderOrRegion, "The decoder if one is chosen, else the region"),
        (FeedbackSource.Decoder, "A decoder"),
        (FeedbackSource.Region, "The region"),
    ];
    private static readonly (ShamKind, string)[] ShamOptions =
    [
        (ShamKind.None, "None"),
        (ShamKind.Replay, "Another session, replayed"),
        (ShamKind.ControlRegion, "A control region"),
    ];

    [CascadingParameter]
    private FieldScope Scope { get; set; } = null!;

    // A field that has no effect is hidden, unless it has a problem that must be mended before the protocol is saved.
    private bool ShowsDecisionSeconds(FeedbackDesign feedback) =>
        feedback.Display == FeedbackDisplay.Circles || HasProblem("Decision every (s)");

    private bool ShowsRegion(FeedbackDesign feedback) =>
        !feedback.FollowsDecoder(hasDecoder: false) || HasProblem("Region's pairs") || HasProblem("Full scale (µM)");

    private bool ShowsControlRegion(FeedbackDesign feedback) =>
        feedback.Sham == ShamKind.ControlRegion || HasProblem("Control region's pairs");

    private bool HasProblem(string label) => Scope.MessageFor(label) is not null;

    private Task ChooseDisplayAsync(FeedbackDisplay? display)
    {
        if (display is null)
        {
            return ChangeAsync(null);
        }

        var feedback = Value ?? new FeedbackDesign(display.Value);
        return ChangeAsync(feedback with { Display = display.Value });
    }

    private Task ChooseShamAsync(FeedbackDesign feedback, ShamKind sham)
    {
        // A control region can only stand in for a region, and not for a decoder.
        var source = sham == ShamKind.ControlRegion ? FeedbackSource.Region : feedback.Source;
        return ChangeAsync(feedback with { Sham = sham, Source = source });
    }
}
