using NirsLab.Analysis.Groups;
using NirsLab.Web.Charts;
using NirsLab.Web.Charts.Figures;

namespace NirsLab.Web.Features.Studies;

/// <summary>One subject's values at each step of a comparison. NaN stands for a step that the subject lacks.</summary>
internal sealed record SubjectLine(string Subject, double[] Values);

/// <summary>The figures of the study view.</summary>
internal static class StudyFigures
{
    private const int Height = 340;

    // A longer legend would crowd out the chart. Pointing at a line still names it.
    private const int MaxNamedSubjects = 8;

    public static Figure Response(GrandAverage average, double taskSeconds) =>
        ResponseFigures.Average(
            average.Hbo,
            average.Hbr,
            average.SubjectCount,
            taskSeconds,
            new Axis("Change (unit norm)")
        );

    /// <summary>
    /// Draws a line for each subject through the steps, which are conditions, modalities or sessions.
    /// </summary>
    public static Figure BySubject(
        IReadOnlyList<SubjectLine> subjects,
        IReadOnlyList<string> steps,
        string stepTitle,
        string valueTitle
    )
    {
        var stepAxis = new Axis(stepTitle) { Categories = steps, HasZeroLine = false };
        var figure = Figure.Of(stepAxis, new Axis(valueTitle), subjects.Select(CurveOf), Height);
        return figure with { ShowsLegend = subjects.Count <= MaxNamedSubjects };
    }

    private static Curve CurveOf(SubjectLine line, int index)
    {
        var curve = Curve.Numbered(index, line.Subject, Series.Indices(line.Values.Length), line.Values);
        return curve with { Dot = new Dot(), BridgesGaps = true };
    }
}
