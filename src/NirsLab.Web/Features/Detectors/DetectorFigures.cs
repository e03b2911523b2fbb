using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Analysis.Statistics;
using NirsLab.Web.Features.Review;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Detectors;

internal static class DetectorFigures
{
    private const int CirclePoints = 72;
    private static readonly (string Colour, string Dash)[] Styles =
    [
        ("184,119,11", "dash"),
        ("42,157,120", "solid"),
        ("138,99,210", "dashdot"),
    ];

    /// <summary>Null if no detector has a curve.</summary>
    public static Figure? Roc(IReadOnlyList<DetectorScores> detectors)
    {
        List<ITrace> traces = [Guide([new(0, 0), new(100, 100)])];
        foreach (var (detector, style) in detectors.Zip(Styles))
        {
            if (detector.Roc is { } roc)
            {
                static Point2 Percent(RocPoint point) => new(100 * point.FalseAlarmRate, 100 * point.HitRate);
                traces.AddRange(
                    Through(roc.Points.Select(Percent), detector.Name, style),
                    Dot(Percent(roc.Balanced()), "Sensitivity equals specificity", style.Colour, inLegend: false)
                );
            }
        }

        return traces.Count == 1
            ? null
            : new Figure(
                traces,
                new Layout
                {
                    Height = 380,
                    XAxis = [TimeAxis("False alarms on rest (%)")],
                    YAxis = [ValueAxis("Hits (%)")],
                }
            );
    }

    public static Figure PhasePlane(PhaseTrial trial, string unit)
    {
        (string Name, double Radius)[] circles =
        [
            ("Rest circle", trial.RestRadius),
            ("Peak EEG power", trial.PeakPowerRadius),
            ("Burst's end", trial.BurstEndRadius),
        ];
        var reach =
            1.25
            * circles
                .Select(circle => circle.Radius)
                .Concat(trial.Path.Select(point => point.Vector.Magnitude))
                .Where(double.IsFinite)
                .Max();
        List<Point2> path = [.. trial.Path.Select(point => new Point2(point.Vector.Hbo, point.Vector.Hbr))];
        List<ITrace> traces =
        [
            Guide([Polar(reach, 1), Polar(reach, 5)]),
            Guide([Polar(reach, 3), Polar(reach, 7)]),
            .. circles
                .Zip([(NeutralColour, "dash"), (Styles[0].Colour, "dot"), Styles[2]])
                .Where(circle => double.IsFinite(circle.First.Radius))
                .Select(circle =>
                    Through(
                        Enumerable
                            .Range(0, CirclePoints + 1)
                            .Select(step => Polar(circle.First.Radius, 8.0 * step / CirclePoints)),
                        circle.First.Name,
                        circle.Second
                    )
                ),
            Through(path, "Path", Styles[1]),
            Dot(path[0], "Start", Styles[1].Colour, inLegend: true),
        ];

        // Circles must look round.
        var x = TimeAxis($"HbO ({AsText(unit)})");
        var y = ValueAxis($"HbR ({AsText(unit)})");
        x.Range = [-reach, reach];
        y.Range = [-reach, reach];
        y.ScaleAnchor = "x";
        return new Figure(
            traces,
            new Layout
            {
                Height = 440,
                XAxis = [x],
                YAxis = [y],
                Annotations =
                [
                    .. Enumerable.Range(1, 8).Select(phase => Text($"{phase}", Polar(0.92 * reach, phase - 0.5))),
                    Text("HbT", Polar(1.1 * reach, 1)),
                    Text("COE", Polar(1.1 * reach, 3)),
                ],
            }
        );
    }

    private static Point2 Polar(double radius, double octants) =>
        new(radius * double.CosPi(octants / 4), radius * double.SinPi(octants / 4));

    private static Plotly.Blazor.LayoutLib.Annotation Text(string text, Point2 place) =>
        new()
        {
            Text = text,
            X = place.X,
            Y = place.Y,
            ShowArrow = false,
        };

    private static Scatter Through(IEnumerable<Point2> points, string name, (string Colour, string Dash) style) =>
        new()
        {
            Name = name,
            Mode = ModeFlag.Lines,
            X = [.. points.Select(point => (object)(float)point.X)],
            Y = [.. points.Select(point => (object)(float)point.Y)],
            Line = new Line
            {
                Color = $"rgb({style.Colour})",
                Width = 2,
                Dash = style.Dash,
            },
        };

    private static Scatter Guide(Point2[] ends)
    {
        var line = Through(ends, "", (NeutralColour, "dot"));
        line.Line.Width = 1;
        line.ShowLegend = false;
        line.HoverInfo = HoverInfoFlag.Skip;
        return line;
    }

    private static Scatter Dot(Point2 point, string name, string colour, bool inLegend)
    {
        var dot = Through([point], name, (colour, "solid"));
        (dot.Mode, dot.Marker, dot.ShowLegend) = (
            ModeFlag.Markers,
            new() { Color = $"rgb({colour})", Size = 10 },
            inLegend
        );
        return dot;
    }
}
