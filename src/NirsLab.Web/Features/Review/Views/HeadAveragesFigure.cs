using NirsLab.Analysis.Maps;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;
using NirsLab.Signal.Layouts;
using NirsLab.Web.Charts;

namespace NirsLab.Web.Features.Review.Views;

/// <summary>
/// Draws a small block average for each long pair, all on one scale, each in the cell of a grid that is nearest its
/// place on the head.
/// </summary>
internal static class HeadAveragesFigure
{
    private const int MaxPanels = 72;
    private const int PointsPerCurve = 50;
    private const int MarginPixels = 90;
    private const int TypicalWidthPixels = 900;
    private const int MinRowPixels = 70;
    private const int MaxRowPixels = 150;

    // The margins of a cell, as shares of its size. The top one holds the pair's name.
    private const double CellMargin = 0.05;
    private const double CellTopMargin = 0.17;

    // The scale follows most of the curves, so that one wild pair does not flatten the others.
    private const double ScaleQuantile = 0.95;
    private const double ScaleHeadroom = 1.3;
    private const double MinScale = 0.01;

    public static Figure Draw(PreparedSession session, BlockAverage average, CancellationToken cancellation)
    {
        var pairs = PairsToDraw(session, average);
        var (cells, columns, rows) = PanelGrid.Of(pairs, session.Layout);
        var curvesByPair = new Dictionary<OptodePair, Curve[]>();
        foreach (var pair in pairs)
        {
            cancellation.ThrowIfCancellationRequested();
            curvesByPair[pair] =
            [
                CurveOf(average, pair, Chromophore.Hbo, ChartColours.Hbo),
                CurveOf(average, pair, Chromophore.Hbr, ChartColours.Hbr),
            ];
        }

        var scale = ScaleOf(curvesByPair.Values.SelectMany(curves => curves));
        var xAxis = new Axis("") { IsBare = true };
        var yAxis = xAxis with { Range = new Extent(-scale, scale) };
        var panels = new List<Panel>();
        foreach (var pair in pairs)
        {
            var (column, row) = cells[pair];
            var area = new PanelArea(
                Left: (column + CellMargin) / columns,
                Top: (row + CellTopMargin) / rows,
                Width: (1 - (2 * CellMargin)) / columns,
                Height: (1 - CellTopMargin - CellMargin) / rows
            );
            panels.Add(new Panel(xAxis, yAxis, curvesByPair[pair]) { Area = area, Title = $"{pair}" });
        }

        var times = average.Curve([pairs[0]], Chromophore.Hbo).TimesSeconds;
        var rowPixels = Math.Clamp(TypicalWidthPixels / columns, MinRowPixels, MaxRowPixels);
        return new Figure(panels, MarginPixels + (rows * rowPixels))
        {
            ShowsLegend = false,
            Shades = [new Shade(0, average.DurationSeconds)],
            Caption =
                $"{OrientationOf(session.Layout)} Each spans {times[0]:0} to {times[^1]:0} s "
                + $"and ±{scale:0.##} {session.Unit}. HbO is red and HbR blue.",
        };
    }

    private static List<OptodePair> PairsToDraw(PreparedSession session, BlockAverage average)
    {
        var withSignal = session
            .RequireHemoglobin()
            .Info.Pairs()
            .Where(pair => double.IsFinite(average.MeanResponse(pair, Chromophore.Hbo)))
            .ToList();
        if (withSignal.Count == 0)
        {
            throw new InputException("No channel has a signal in these trials.");
        }

        var longPairs = withSignal.FindAll(pair => !session.Recording.Montage.IsShort(pair));
        var pairs = longPairs.Count > 0 ? longPairs : withSignal;
        return [.. pairs.Take(MaxPanels)];
    }

    private static Curve CurveOf(BlockAverage average, OptodePair pair, Chromophore chromophore, Rgb colour)
    {
        var full = average.Curve([pair], chromophore);
        var thinned = new ResponseCurve(Thin(full.TimesSeconds), Thin(full.Mean), Thin(full.Lower), Thin(full.Upper));
        return Curve.OfMean($"{new HemoglobinKey(pair, chromophore)}", colour, thinned, average.TrialCount);
    }

    private static double[] Thin(double[] values)
    {
        var stride = Math.Max(1, values.Length / PointsPerCurve);
        return [.. values.Where((_, index) => index % stride == 0)];
    }

    private static double ScaleOf(IEnumerable<Curve> curves)
    {
        var peaks = curves.Select(PeakOf).Order().ToList();
        var typicalPeak = peaks[(int)(ScaleQuantile * peaks.Count)];
        return Math.Round(ScaleHeadroom * typicalPeak, 2) + MinScale;
    }

    private static double PeakOf(Curve curve) =>
        curve.Ys.Select(Math.Abs).Where(double.IsFinite).DefaultIfEmpty().Max();

    private static string OrientationOf(HeadLayout? layout) =>
        layout switch
        {
            null => "No positions.",
            { IsHead: true } => "Nose up.",
            _ => "Flat probe.",
        };
}
