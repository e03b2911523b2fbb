using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Analysis.Detectors.Phases;
using NirsLab.Analysis.Statistics;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Detectors;

/// <summary>The figures of the training-free detectors.</summary>
internal static class DetectorFigures
{
    private const int RocHeight = 380;
    private const int PlaneHeight = 440;
    private const int DotSize = 10;
    private const int LineWidth = 2;
    private const int CirclePoints = 72;

    // The phase plane is cut into eight phases of 45 degrees, so angles are counted in phases.
    private const int PhaseCount = 8;
    private const int HbtAngle = 1;
    private const int CoeAngle = 3;

    // These are shares of the plane's half width, or of the largest radius.
    private const double PhaseNumberRadius = 0.92;
    private const double AxisNameRadius = 1.1;
    private const double PlaneMargin = 1.25;

    private static readonly LineStyle[] DetectorStyles =
    [
        new(ChartColours.Amber, Dash.Dashed),
        new(ChartColours.Teal, Dash.Solid),
        new(ChartColours.Violet, Dash.DashDot),
    ];

    /// <summary>Draws each detector's ROC curve, or returns null if none has one.</summary>
    public static Figure? Roc(IReadOnlyList<DetectorScores> detectors)
    {
        if (detectors.All(detector => detector.Roc is null))
        {
            return null;
        }

        List<Curve> curves = [Guide(new Point2(0, 0), new Point2(100, 100))];
        foreach (var (detector, style) in detectors.Zip(DetectorStyles))
        {
            if (detector.Roc is { } roc)
            {
                curves.Add(Line(detector.Name, style, [.. roc.Points.Select(InPercent)]));
                var balanced = Spot("Sensitivity equals specificity", style.Colour, InPercent(roc.Balanced()));
                curves.Add(balanced with { IsInLegend = false });
            }
        }

        return Figure.Of(new Axis("False alarms on rest (%)"), new Axis("Hits (%)"), curves, RocHeight);
    }

    /// <summary>
    /// Draws a trial's path through the plane of HbO and HbR, with the circles that it must leave to count.
    /// </summary>
    public static Figure PhasePlane(PhaseTrial trial, string unit)
    {
        double[] radii =
        [
            trial.RestRadius,
            trial.PeakPowerRadius,
            trial.BurstEndRadius,
            .. trial.Path.Select(point => point.Vector.Magnitude),
        ];
        var halfWidth = PlaneMargin * radii.Where(double.IsFinite).Max();
        var path = trial.Path.Select(point => new Point2(point.Vector.Hbo, point.Vector.Hbr)).ToArray();
        Curve?[] curves =
        [
            Guide(Polar(halfWidth, HbtAngle), Polar(-halfWidth, HbtAngle)),
            Guide(Polar(halfWidth, CoeAngle), Polar(-halfWidth, CoeAngle)),
            Circle("Rest circle", new LineStyle(ChartColours.Neutral, Dash.Dashed), trial.RestRadius),
            Circle("Peak EEG power", new LineStyle(ChartColours.Amber, Dash.Dotted), trial.PeakPowerRadius),
            Circle("Burst's end", new LineStyle(ChartColours.Violet, Dash.DashDot), trial.BurstEndRadius),
            Line("Path", new LineStyle(ChartColours.Teal, Dash.Solid), path),
            Spot("Start", ChartColours.Teal, path[0]),
        ];

        var range = new Extent(-halfWidth, halfWidth);
        var hbo = new Axis($"HbO ({unit})") { Range = range };
        var hbr = new Axis($"HbR ({unit})") { Range = range };
        var plane = new Panel(hbo, hbr, [.. curves.OfType<Curve>()])
        {
            HasEqualScales = true,
            Notes = PlaneNotes(halfWidth),
        };
        return new Figure([plane], PlaneHeight);
    }

    private static List<ChartNote> PlaneNotes(double halfWidth)
    {
        var notes = new List<ChartNote>();
        for (var phase = 1; phase <= PhaseCount; phase++)
        {
            var middleOfPhase = phase - 0.5;
            notes.Add(Note($"{phase}", Polar(PhaseNumberRadius * halfWidth, middleOfPhase)));
        }

        notes.Add(Note("HbT", Polar(AxisNameRadius * halfWidth, HbtAngle)));
        notes.Add(Note("COE", Polar(AxisNameRadius * halfWidth, CoeAngle)));
        return notes;
    }

    private static ChartNote Note(string text, Point2 place) => new(text, place.X, place.Y);

    private static Point2 InPercent(RocPoint point) => new(100 * point.FalseAlarmRate, 100 * point.HitRate);

    private static Point2 Polar(double radius, double angleInPhases)
    {
        var (sine, cosine) = Math.SinCos(Math.Tau * angleInPhases / PhaseCount);
        return new Point2(radius * cosine, radius * sine);
    }

    private static Curve? Circle(string name, LineStyle style, double radius)
    {
        if (!double.IsFinite(radius))
        {
            return null;
        }

        var angles = Enumerable.Range(0, CirclePoints + 1).Select(step => (double)PhaseCount * step / CirclePoints);
        return Line(name, style, [.. angles.Select(angle => Polar(radius, angle))]);
    }

    private static Curve Line(string name, LineStyle style, Point2[] points)
    {
        var xs = Array.ConvertAll(points, point => point.X);
        var ys = Array.ConvertAll(points, point => point.Y);
        return new Curve(name, style.Colour, xs, ys) { Dash = style.Dash, Width = LineWidth };
    }

    private static Curve Guide(Point2 from, Point2 to) =>
        new("", ChartColours.Neutral, [from.X, to.X], [from.Y, to.Y])
        {
            Dash = Dash.Dotted,
            Width = Curve.ThinWidth,
            IsInLegend = false,
        };

    private static Curve Spot(string name, Rgb colour, Point2 point) =>
        new Curve(name, colour, [point.X], [point.Y]).AsDots(size: DotSize);

    private sealed record LineStyle(Rgb Colour, Dash Dash);
}
