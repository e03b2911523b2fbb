using NirsLab.Analysis;
using NirsLab.Analysis.Responses;
using NirsLab.Analysis.Sessions;

namespace NirsLab.Web.Charts.Figures;

/// <summary>The figures of hemoglobin that review, the study view and the report share.</summary>
internal static class ResponseFigures
{
    private const int AverageHeight = 340;
    private const int TimeCourseHeight = 240;

    /// <summary>Draws the block average of HbO and HbR, with the task shaded.</summary>
    public static Figure BlockAverage(ResponseSummary response)
    {
        var yAxis = new Axis($"Change from baseline ({response.Unit})");
        return Average(
            response.Hbo,
            response.Hbr,
            response.Average.TrialCount,
            response.Average.DurationSeconds,
            yAxis
        );
    }

    /// <summary>Draws a mean response of HbO and HbR, with the task shaded.</summary>
    /// <param name="count">How many trials or subjects went into the mean.</param>
    public static Figure Average(ResponseCurve hbo, ResponseCurve hbr, int count, double taskSeconds, Axis yAxis)
    {
        Series[] curves =
        [
            Curve.OfMean("HbO", ChartColours.Hbo, hbo, count),
            Curve.OfMean("HbR", ChartColours.Hbr, hbr, count),
        ];
        return Figure.Of(Axis.TimeFromOnset, yAxis, curves, AverageHeight) with
        {
            Shades = [new Shade(0, taskSeconds)],
        };
    }

    /// <summary>Draws the mean HbO and HbR of some pairs over the whole session.</summary>
    public static Figure TimeCourse(
        PreparedSession session,
        IReadOnlyList<OptodePair> pairs,
        IReadOnlyList<Marker> markers,
        int maxPoints = Figure.MaxPoints
    )
    {
        var hemoglobin = session.RequireHemoglobin();
        Series[] curves =
        [
            MeanOf(Chromophore.Hbo, "HbO", ChartColours.Hbo),
            MeanOf(Chromophore.Hbr, "HbR", ChartColours.Hbr),
        ];
        return Figure
            .Of(Axis.Time, new Axis($"Change ({session.Unit})"), curves, TimeCourseHeight)
            .WithMarkers(markers);

        Curve MeanOf(Chromophore chromophore, string name, Rgb colour)
        {
            var mean = PairMean.Of(hemoglobin, pairs, chromophore);
            return Curve.OfSignal(name, colour, hemoglobin.TimesSeconds, mean, maxPoints);
        }
    }
}
