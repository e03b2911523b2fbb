using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;
using NirsLab.Protocols.Timelines;

namespace NirsLab.Web.Features.Protocols.Designer;

public sealed partial class DesignPreview
{
    private const double ShortestSpanSeconds = 120;
    private static readonly string Box = $"0 0 {TimelinePicture.Width} {TimelinePicture.Height}";

    private Protocol? _drawn;
    private Timeline _timeline = null!;
    private TimelinePicture _picture = null!;
    private int _seed = 1;
    private double _spanSeconds = TimelinePicture.LongestSeconds;

    /// <summary>A valid one.</summary>
    [Parameter, EditorRequired]
    public Protocol Design { get; set; } = null!;

    [Parameter]
    public bool IsOutdated { get; set; }

    private double Span => _spanSeconds < _timeline.DurationSeconds ? _spanSeconds : TimelinePicture.LongestSeconds;

    private IEnumerable<(double, string)> Spans =>
        [
            (
                TimelinePicture.LongestSeconds,
                _timeline.DurationSeconds > TimelinePicture.LongestSeconds
                    ? $"First {TimelinePicture.LongestSeconds / 3600} h"
                    : "All"
            ),
            .. ((double[])[600, ShortestSpanSeconds])
                .Where(seconds => seconds < _timeline.DurationSeconds)
                .Select(seconds => (seconds, $"First {seconds / 60} min")),
        ];

    protected override void OnParametersSet()
    {
        if (!ReferenceEquals(Design, _drawn))
        {
            Draw();
        }
    }

    private void ShowSpan(double seconds)
    {
        _spanSeconds = seconds;
        Draw();
    }

    private void DrawAnother()
    {
        _seed++;
        Draw();
    }

    private void Draw()
    {
        (_drawn, _timeline) = (Design, Design.Expand(_seed, participant: _seed));
        _picture = new TimelinePicture(Design, _timeline, Span);
    }
}
