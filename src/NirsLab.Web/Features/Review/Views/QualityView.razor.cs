using NirsLab.Analysis.Events;
using NirsLab.Analysis.Quality;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;
using NirsLab.Web.Text;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>The review tab that shows each channel's quality over time, and how punctual the cues were.</summary>
public sealed partial class QualityView
{
    private const int TimingHeight = 240;

    private Figure? _timing;

    private List<CueEvent> MeasuredCues => QualityWording.MeasuredCues(Review.Events);

    protected override void OnInitialized() => _timing = MeasuredCues.Count == 0 ? null : DrawTiming(MeasuredCues);

    private static Figure DrawTiming(List<CueEvent> cues)
    {
        var plannedSeconds = cues.Select(cue => cue.PlannedOnsetSeconds).ToArray();
        var lateMs = cues.Select(cue => 1000 * (cue.OnsetSeconds - cue.PlannedOnsetSeconds)).ToArray();
        var dots = Curve.Numbered(0, "Cue", plannedSeconds, lateMs).AsDots();
        return Figure.Of(new Axis("Planned onset (s)"), new Axis("Measured less planned (ms)"), [dots], TimingHeight);
    }

    private Figure DrawQuality()
    {
        var grid = QualityGrid.Of(Review.Read(reader => reader.Quality()));
        if (grid is null)
        {
            throw new InputException("This session is too short for its quality to be judged.");
        }

        return ChannelMaps.Quality(grid);
    }
}
