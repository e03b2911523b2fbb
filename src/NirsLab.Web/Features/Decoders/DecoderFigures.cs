using NirsLab.Analysis;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Decoders;

/// <summary>The figures that show how well a decoder does.</summary>
internal static class DecoderFigures
{
    private const int ChannelsHeight = 340;
    private const int DecisionsHeight = 260;
    private const int MaxChannels = 20;

    // The axis reaches a little past 0% and 100%, so that a line at either is seen whole.
    private static readonly Extent PercentRange = new(-2, 108);

    public static Figure OverTime(Validation validation)
    {
        var points = validation.OverTime;
        var seconds = points.Select(point => point.Seconds).ToArray();
        var interval = new IntervalBand(Percents(points, point => point.Low), Percents(points, point => point.High));
        var balanced = Percents(points, point => point.Balanced);
        var accuracy = Curve.Numbered(0, "Accuracy, with its 95% interval", seconds, balanced) with { Band = interval };
        var chance = Chance(seconds, Percents(points, _ => validation.Accuracy.Chance));
        return Figure.Of(
            new Axis("End of the window, from the cue (s)"),
            PercentAxis("Balanced accuracy (%)"),
            [accuracy, chance]
        );
    }

    public static Figure Rocs(DecoderDesign design, Validation validation)
    {
        var curves = new List<Curve>();
        foreach (var (index, roc) in validation.Rocs.Take(CurveCount(design)).Index())
        {
            var name = $"{design.Classes[index].Name}, area {roc.Area:0.00}";
            var falseAlarms = Percents(roc.Points, point => point.FalseAlarmRate);
            var hits = Percents(roc.Points, point => point.HitRate);
            curves.Add(Curve.Numbered(index, name, falseAlarms, hits));
        }

        curves.Add(Chance([0, 100], [0, 100]));
        return Figure.Of(new Axis("False alarms (%)"), PercentAxis("Hits (%)"), curves);
    }

    public static Figure Channels(Validation validation)
    {
        var best = validation.Channels.Take(MaxChannels).ToList();
        var names = new Axis("") { Categories = best.ConvertAll(channel => channel.Channel) };
        var bars = new Bars("Variance explained", ChartColours.Teal, Percents(best, channel => channel.Explained));
        return Figure.Of(names, new Axis("Variance explained by the class (%)"), [bars], ChannelsHeight);
    }

    /// <summary>Draws the sliding decisions if there are any, and otherwise the decisions on trials.</summary>
    public static Figure Decisions(
        DecoderDesign design,
        IReadOnlyList<DecoderDecision> decisions,
        IReadOnlyList<Marker> markers
    )
    {
        var isSliding = decisions.Any(decision => decision.IsSliding);
        var shown = decisions.Where(decision => decision.IsSliding == isSliding).ToList();
        var seconds = shown.Select(decision => decision.Seconds).ToArray();
        var curves = new List<Curve>();
        foreach (var (index, decoderClass) in design.Classes.Take(CurveCount(design)).Index())
        {
            var probabilities = Percents(shown, decision => decision.Probabilities?[index] ?? double.NaN);
            var (xs, ys) = Envelope.Of(seconds, probabilities, Figure.MaxPoints);
            var curve = Curve.Numbered(index, decoderClass.Name, xs, ys);
            curves.Add(isSliding ? curve : curve.AsDots());
        }

        var figure = Figure.Of(Axis.Time, PercentAxis("Probability (%)"), curves, DecisionsHeight);
        return figure.WithMarkers(markers) with { ShowsLegend = true };
    }

    // With two classes, the second curve mirrors the first and is left out.
    private static int CurveCount(DecoderDesign design) => design.Classes.Count == 2 ? 1 : design.Classes.Count;

    private static double[] Percents<T>(IEnumerable<T> items, Func<T, double> shareOf) =>
        [.. items.Select(item => 100 * shareOf(item))];

    private static Curve Chance(double[] xs, double[] ys) =>
        new("Chance", ChartColours.Neutral, xs, ys) { Dash = Dash.Dotted };

    private static Axis PercentAxis(string title) => new(title) { Range = PercentRange };
}
