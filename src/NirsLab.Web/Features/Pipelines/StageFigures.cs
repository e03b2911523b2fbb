using NirsLab.Signal;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Pipelines;

/// <summary>The figure that shows what stages do to a signal.</summary>
internal static class StageFigures
{
    private const int Height = 480;
    private const int MaxStandInChannels = 3;

    /// <summary>Draws one pair or electrode before the stages, and under it the same after them.</summary>
    public static Figure BeforeAndAfter(
        RecordedStream before,
        RecordedStream after,
        string site,
        IReadOnlyList<Marker> markers
    )
    {
        var curvesBefore = CurvesOf(before, site);
        var namesBefore = curvesBefore.ConvertAll(curve => curve.Name);
        var curvesAfter = CurvesOf(after, site)
            .ConvertAll(curve => curve with { IsInLegend = !namesBefore.Contains(curve.Name) });
        var upper = new Panel(Axis.Time, AxisOf("Before", before, site), curvesBefore);
        var lower = new Panel(Axis.Time, AxisOf("After", after, site), curvesAfter);
        var figure = Figure.Stack([upper, lower]) with { Height = Height, ShowsLegend = null };
        return figure.WithMarkers(markers);
    }

    private static Axis AxisOf(string title, RecordedStream stream, string site)
    {
        var channel = stream.Info.Channels[ColumnsOf(stream.Info, site)[0]];
        return new Axis($"{title} ({channel.Unit})");
    }

    private static List<Curve> CurvesOf(RecordedStream stream, string site)
    {
        var curves = new List<Curve>();
        foreach (var column in ColumnsOf(stream.Info, site))
        {
            var channel = stream.Info.Channels[column];
            var colour = ChartColours.Of(channel, curves.Count);
            var curve = Curve.OfSignal(channel.Name, colour, stream.TimesSeconds, stream.Samples.Column(column));
            curves.Add(curve with { Width = Curve.ThinWidth });
        }

        return curves;
    }

    private static IReadOnlyList<int> ColumnsOf(StreamInfo info, string site)
    {
        if (Site.In(info).FirstOrDefault(candidate => candidate.Name == site) is { } found)
        {
            return found.Columns;
        }

        // A stage may replace the channels with others, such as independent components. The first few of those are then
        // shown.
        return [.. Enumerable.Range(0, Math.Min(MaxStandInChannels, info.Channels.Count))];
    }
}
