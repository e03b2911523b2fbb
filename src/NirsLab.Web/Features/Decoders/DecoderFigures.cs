using NirsLab.Analysis;
using NirsLab.Analysis.Decoding;
using NirsLab.Analysis.Decoding.Validation;
using NirsLab.Analysis.Responses;
using NirsLab.Web.Features.Review;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Decoders;

internal static class DecoderFigures
{
    private const int Height = 300;
    private const int MostChannels = 20;

    public static Figure OverTime(Validation validation)
    {
        double[] Percent(Func<TimedAccuracy, double> share) =>
            [.. validation.OverTime.Select(point => 100 * share(point))];
        var curve = new ResponseCurve(
            [.. validation.OverTime.Select(point => point.Seconds)],
            Percent(point => point.Balanced),
            Percent(point => point.Low),
            Percent(point => point.High)
        );
        return new Figure(
            [
                .. Band(curve, SeriesColour(0)),
                Curve((curve.TimesSeconds, curve.Mean), "Accuracy, with its 95% interval", SeriesColour(0)),
                Chance(curve.TimesSeconds, Percent(_ => validation.Accuracy.Chance)),
            ],
            new Layout
            {
                Height = Height,
                XAxis = [TimeAxis("End of the window, from the cue (s)")],
                YAxis = [Percentage("Balanced accuracy (%)")],
            }
        );
    }

    /// <summary>Of two classes, one curve mirrors the other and is left out.</summary>
    public static Figure Rocs(DecoderDesign design, Validation validation) =>
        new(
            [
                .. validation
                    .Rocs.Take(design.Classes.Count == 2 ? 1 : design.Classes.Count)
                    .Select(
                        (roc, label) =>
                            Series(
                                label,
                                (
                                    [.. roc.Points.Select(point => 100 * point.FalseAlarmRate)],
                                    [.. roc.Points.Select(point => 100 * point.HitRate)]
                                ),
                                $"{design.Classes[label].Name}, area {roc.Area:0.00}"
                            )
                    ),
                Chance([0, 100], [0, 100]),
            ],
            new Layout
            {
                Height = Height,
                XAxis = [TimeAxis("False alarms (%)")],
                YAxis = [Percentage("Hits (%)")],
            }
        );

    public static Figure Channels(Validation validation)
    {
        var best = validation.Channels.Take(MostChannels).ToList();
        var bars = new Bar
        {
            X = [.. best.Select(channel => AsText(channel.Channel))],
            Y = [.. best.Select(channel => (object)Math.Round(100 * channel.Explained, 1))],
            Marker = new() { Color = $"rgb({SeriesColour(0)})" },
        };
        var names = new Plotly.Blazor.LayoutLib.XAxis
        {
            Type = Plotly.Blazor.LayoutLib.XAxisLib.TypeEnum.Category,
            AutoMargin = Plotly.Blazor.LayoutLib.XAxisLib.AutoMarginFlag.True,
        };
        return new Figure(
            [bars],
            new Layout
            {
                Height = 340,
                XAxis = [names],
                YAxis = [ValueAxis("Variance explained by the class (%)")],
            }
        );
    }

    /// <summary>The sliding decisions if there are any, and otherwise those on trials.</summary>
    public static Figure Decisions(
        DecoderDesign design,
        IReadOnlyList<DecoderDecision> decisions,
        IReadOnlyList<Core.Marker> markers
    )
    {
        var slides = decisions.Any(decision => decision.IsSliding);
        var shown = decisions.Where(decision => decision.IsSliding == slides).ToList();
        var curves = design
            .Classes.Take(design.Classes.Count == 2 ? 1 : design.Classes.Count)
            .Select(
                (entry, label) =>
                {
                    var curve = Series(
                        label,
                        Envelope.Of(
                            [.. shown.Select(decision => decision.Seconds)],
                            [.. shown.Select(decision => 100 * decision.Probabilities?[label] ?? double.NaN)],
                            MostPoints
                        ),
                        entry.Name
                    );
                    curve.Mode = slides
                        ? Plotly.Blazor.Traces.ScatterLib.ModeFlag.Lines
                        : Plotly.Blazor.Traces.ScatterLib.ModeFlag.Markers;
                    return curve;
                }
            );
        return Marked(
            [.. curves],
            new Layout
            {
                Height = 260,
                ShowLegend = true,
                XAxis = [TimeAxis("Time (s)")],
                YAxis = [Percentage("Probability (%)")],
            },
            markers
        );
    }

    private static Scatter Chance(double[] xs, double[] ys)
    {
        var line = Curve((xs, ys), "Chance", NeutralColour);
        line.Line.Dash = "dot";
        return line;
    }

    private static Plotly.Blazor.LayoutLib.YAxis Percentage(string title)
    {
        var axis = ValueAxis(title);
        axis.Range = [-2, 108];
        return axis;
    }
}
