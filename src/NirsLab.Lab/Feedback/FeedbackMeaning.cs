using NirsLab.Acquisition;
using NirsLab.Analysis.Decoding;
using NirsLab.Devices.Replay;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Lab.Feedback;

/// <summary>Refuses feedback that could be computed, but would tell the subject nothing about their task.</summary>
internal static class FeedbackMeaning
{
    public static void Require(LiveSessionPlan plan)
    {
        if (plan.Feedback?.Setup.Design is not { } design)
        {
            return;
        }

        var periods = plan.Protocol?.Expand(plan.Seed, plan.Participant).Periods;
        if (periods is not null && periods.All(period => period.Cue.Feedback is null))
        {
            throw new InputException($"The protocol has feedback. {ProtocolAdvice.FeedbackNeverShown}");
        }

        var decoder = plan.Decoder?.Decoder.Design;
        var showsOneClass = design.Display == FeedbackDisplay.Thermometer && design.FollowsDecoder(decoder is not null);
        if (!showsOneClass || decoder is null || decoder.Classes.Any(entry => entry.IsRest))
        {
            return;
        }

        var label = periods is null ? UnknownLabelOfReplay(plan, decoder) : UnknownLabelIn(periods, decoder);
        if (label is not null)
        {
            var classes = string.Join(" from ", decoder.Classes.Select(entry => $"'{entry.Name}'"));
            throw new InputException(
                $"The thermometer would mean nothing during '{label}': the decoder '{plan.Decoder!.Name}' only tells "
                    + $"{classes}. Train one with the class rest, or start without a decoder to follow the region."
            );
        }
    }

    private static string? UnknownLabelIn(IEnumerable<Period> periods, DecoderDesign decoder) =>
        periods
            .Where(period => period is { Kind: PeriodKind.Task, Cue.Feedback: not null })
            .Select(period => period.Condition!)
            .FirstOrDefault(label => decoder.ClassOf(label) < 0);

    // A recording also has markers that are no tasks, so it is enough that the decoder knows one label.
    private static string? UnknownLabelOfReplay(LiveSessionPlan plan, DecoderDesign decoder)
    {
        var markers = plan
            .Devices.OfType<OpenRecordingSettings>()
            .SelectMany(replay => replay.Recording.Markers)
            .ToList();
        if (markers.Exists(marker => decoder.ClassOf(marker.Label) >= 0))
        {
            return null;
        }

        return markers.Count == 0 ? "this replay" : markers[0].Label;
    }
}
