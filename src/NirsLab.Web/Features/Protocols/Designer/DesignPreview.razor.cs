using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Shows one example of a protocol's timeline, with the response that each condition should evoke.</summary>
public sealed partial class DesignPreview
{
    private const double SecondsPerMinute = 60;
    private const double SecondsPerHour = 3600;
    private const int MaxTallLanes = 4;

    private static readonly double[] ShorterSpansSeconds = [600, 120];
    private static readonly string ViewBox = $"0 0 {TimelinePicture.Width} {TimelinePicture.Height}";

    private Protocol? _drawnDesign;
    private Timeline _timeline = null!;
    private TimelinePicture _picture = null!;
    private int _seed = 1;
    private double _chosenSpanSeconds = TimelinePicture.MaxSeconds;

    /// <summary>The protocol to draw, which must be valid.</summary>
    [Parameter, EditorRequired]
    public Protocol Design { get; set; } = null!;

    /// <summary>Whether the user has changed the protocol since, and left it with problems.</summary>
    [Parameter]
    public bool IsOutdated { get; set; }

    private int SelfPacedCount => _timeline.Periods.Count(period => period.IsSelfPaced);

    private double SpanSeconds =>
        _chosenSpanSeconds < _timeline.DurationSeconds ? _chosenSpanSeconds : TimelinePicture.MaxSeconds;

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(Design, _drawnDesign))
        {
            Draw();
        }
    }

    private List<(double, string)> SpanOptions()
    {
        var isTooLong = _timeline.DurationSeconds > TimelinePicture.MaxSeconds;
        var widestText = isTooLong ? $"First {TimelinePicture.MaxSeconds / SecondsPerHour} h" : "All";
        var options = new List<(double, string)> { (TimelinePicture.MaxSeconds, widestText) };
        foreach (var seconds in ShorterSpansSeconds.Where(seconds => seconds < _timeline.DurationSeconds))
        {
            options.Add((seconds, $"First {seconds / SecondsPerMinute} min"));
        }

        return options;
    }

    private void ShowSpan(double seconds)
    {
        _chosenSpanSeconds = seconds;
        Draw();
    }

    private void DrawAnother()
    {
        _seed++;
        Draw();
    }

    private void Draw()
    {
        _drawnDesign = Design;
        _timeline = Design.Expand(_seed, participant: _seed);
        _picture = new TimelinePicture(Design, _timeline, SpanSeconds);
    }
}
