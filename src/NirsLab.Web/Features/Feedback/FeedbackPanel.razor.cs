using Microsoft.AspNetCore.Components;
using NirsLab.Lab.Feedback;
using NirsLab.Protocols.Design;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Feedback;

/// <summary>Shows the feedback that a stored session gave, unless its study is blinded.</summary>
public sealed partial class FeedbackPanel
{
    private const int Height = 260;

    private Figure? _figure;

    [Parameter, EditorRequired]
    public string SessionId { get; set; } = "";

    /// <summary>The arm and the values, or null while they are concealed.</summary>
    [Parameter]
    public DisclosedFeedback? Feedback { get; set; }

    [Parameter]
    public IReadOnlyList<Marker> Tasks { get; set; } = [];

    protected override void OnInitialized()
    {
        if (Feedback is { Samples.Count: > 0 })
        {
            var figure = Figure.Of(Axis.Time, new Axis(UnitOf(Feedback.Setup)), CurvesOf(Feedback), Height);
            _figure = figure.WithMarkers(Tasks) with { ShowsLegend = true };
        }
    }

    private static bool WasNeverShown(DisclosedFeedback feedback) =>
        feedback.Samples.Any(sample => sample.True is not null) && feedback.Samples.All(sample => sample.Shown is null);

    private static string UnitOf(FeedbackSetup setup)
    {
        if (setup.Design.Display == FeedbackDisplay.Circles)
        {
            return "Circles filled";
        }

        return setup.FollowsDecoder ? "Probability" : "Share of the full scale";
    }

    private static Rgb ColourOf(FeedbackSetup setup, int level)
    {
        if (setup.Design.Display != FeedbackDisplay.Sites)
        {
            return ChartColours.Numbered(level);
        }

        // Each site has its HbO and then its HbR.
        return level % 2 == 0 ? ChartColours.Hbo : ChartColours.Hbr;
    }

    private static IEnumerable<Curve> CurvesOf(DisclosedFeedback feedback)
    {
        var (setup, samples) = feedback;
        var times = samples.Select(sample => sample.Seconds).ToArray();
        foreach (var (level, name) in setup.LevelNames().Index())
        {
            var colour = ColourOf(setup, level);
            var trueValues = samples.Select(sample => sample.True?[level] ?? double.NaN).ToArray();
            yield return Curve.OfSignal(setup.IsSham ? $"{name}, true" : name, colour, times, trueValues);
            if (setup.IsSham)
            {
                var shownValues = samples.Select(sample => sample.Shown?[level] ?? double.NaN).ToArray();
                yield return Curve.OfSignal($"{name}, shown", colour, times, shownValues) with
                {
                    Dash = Dash.Dotted,
                };
            }
        }
    }
}
