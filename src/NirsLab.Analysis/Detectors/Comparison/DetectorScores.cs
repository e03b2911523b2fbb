using NirsLab.Analysis.Statistics;

namespace NirsLab.Analysis.Detectors.Comparison;

/// <summary>One detector's score in each window that it could judge.</summary>
/// <param name="Threshold">The threshold that was fixed before any trial; NaN if the opening rest gave none.</param>
public sealed record DetectorScores(
    string Name,
    string Unit,
    double Threshold,
    IReadOnlyList<double> Tasks,
    IReadOnlyList<double> Rests
)
{
    private const double Z95 = 1.959964;
    private const int AreaSteps = 1000;

    public Roc? Roc { get; } = Roc.Of(Tasks, Rests);

    public Detections At(double threshold) =>
        new(
            Tasks.Count(score => score >= threshold),
            Tasks.Count,
            Rests.Count(score => score >= threshold),
            Rests.Count
        );

    /// <summary>
    /// Returns the 95% interval of the area under the ROC. It holds every true area that lies within 1.96 of its Hanley
    /// and McNeil standard errors of the measured area. Unlike area ± error, it does not shrink to a point at an area
    /// of 1.
    /// </summary>
    public (double Low, double High)? AreaInterval()
    {
        if (Roc is null)
        {
            return null;
        }

        var meanCountLessOne = ((Tasks.Count + Rests.Count) / 2.0) - 1;
        double Variance(double area)
        {
            var dependence = ((1 - area) / (2 - area)) + (area / (1 + area));
            return area * (1 - area) * (1 + (meanCountLessOne * dependence)) / Tasks.Count / Rests.Count;
        }

        var plausible = Enumerable
            .Range(0, AreaSteps + 1)
            .Select(step => (double)step / AreaSteps)
            .Where(area => Math.Abs(area - Roc.Area) <= Z95 * Math.Sqrt(Variance(area)))
            .Append(Roc.Area)
            .ToList();
        return (plausible.Min(), plausible.Max());
    }

    internal static DetectorScores Of(
        string name,
        string unit,
        double threshold,
        IReadOnlyList<ScoredWindow> windows,
        Func<ScoredWindow, double> score
    )
    {
        double[] ScoresOf(bool isTask) =>
            [.. windows.Where(window => window.IsTask == isTask).Select(score).Where(double.IsFinite)];

        return new DetectorScores(name, unit, threshold, ScoresOf(isTask: true), ScoresOf(isTask: false));
    }
}
