using NirsLab.Analysis.Groups;
using NirsLab.Web.Features.Review;
using Plotly.Blazor;
using Plotly.Blazor.Traces;
using Plotly.Blazor.Traces.ScatterLib;
using static NirsLab.Web.Features.Review.Plots;

namespace NirsLab.Web.Features.Studies;

internal static class StudyFigures
{
    /// <summary>With two subjects the interval is so wide that it hides the curve.</summary>
    public const int FewestSubjectsForBands = 3;

    /// <summary>A longer legend would crowd out the chart; pointing at a line still names it.</summary>
    private const int MostNamedSubjects = 8;

    public static Figure Response(GrandAverage average, double durationSeconds) =>
        new(
            [
                .. average.SubjectCount >= FewestSubjectsForBands
                    ? Band(average.Hbo, HboColour).Concat(Band(average.Hbr, HbrColour))
                    : [],
                Curve((average.Hbo.TimesSeconds, average.Hbo.Mean), "HbO", HboColour),
                Curve((average.Hbr.TimesSeconds, average.Hbr.Mean), "HbR", HbrColour),
            ],
            new Layout
            {
                Height = 340,
                XAxis = [TimeAxis("Time from onset (s)")],
                YAxis = [ValueAxis("Change (unit norm)")],
                Shapes = [Shade(0, durationSeconds)],
            }
        );

    /// <summary>A line for each subject through the steps, which are conditions, modalities or sessions. NaN is a step that the subject lacks.</summary>
    public static Figure BySubject(
        IReadOnlyList<(string Subject, double[] Values)> subjects,
        IReadOnlyList<string> steps,
        string stepTitle,
        string valueTitle
    )
    {
        var axis = TimeAxis(stepTitle);
        (axis.TickVals, axis.TickText) = (
            [.. Enumerable.Range(1, steps.Count).Cast<object>()],
            [.. steps.Select(AsText)]
        );
        axis.Range = [0.7, steps.Count + 0.3];
        axis.ZeroLine = false;
        return new Figure(
            [.. subjects.Select((own, index) => LineOf(index, own.Subject, own.Values))],
            new Layout
            {
                Height = 340,
                XAxis = [axis],
                YAxis = [ValueAxis(AsText(valueTitle))],
                ShowLegend = subjects.Count <= MostNamedSubjects,
            }
        );
    }

    private static Scatter LineOf(int index, string subject, double[] values)
    {
        var line = Series(index, ([.. values.Select((_, step) => step + 1.0)], values), subject);
        line.Mode = ModeFlag.Lines | ModeFlag.Markers;
        line.ConnectGaps = true;
        return line;
    }
}
