using System.Diagnostics;
using NirsLab.Signal;

namespace NirsLab.Analysis.Quality;

/// <summary>Each site's worst grade in each stretch of a session.</summary>
/// <param name="Levels">
/// A row for each site: 0 is bad, 1 fair, 2 good or with no fault to see, and NaN not judged.
/// </param>
public sealed record QualityGrid(double[] TimesSeconds, IReadOnlyList<string> Sites, double[][] Levels)
{
    private const double MinStretchSeconds = 10;

    // A report bears the time at which its window ends, so one on a boundary belongs to the stretch before.
    private const double ReportLeadSeconds = 0.5;

    /// <summary>Builds the grid, or returns null when there are no reports.</summary>
    public static QualityGrid? Of(IReadOnlyList<QualityReport> reports, int maxStretches = 400)
    {
        if (reports.Count == 0)
        {
            return null;
        }

        var sessionSeconds = Math.Max(1, reports.Max(report => report.Seconds));
        var stretchSeconds = MinStretchSeconds * Math.Ceiling(sessionSeconds / maxStretches / MinStretchSeconds);
        int StretchOf(QualityReport report) => (int)Math.Max(0, (report.Seconds - ReportLeadSeconds) / stretchSeconds);
        var count = reports.Max(StretchOf) + 1;
        var rows = new OrderedDictionary<string, double[]>();
        foreach (var report in reports)
        {
            var index = StretchOf(report);
            foreach (var site in report.Sites)
            {
                if (!rows.TryGetValue(site.Site, out var row))
                {
                    row = [.. Enumerable.Repeat(double.NaN, count)];
                    rows[site.Site] = row;
                }

                row[index] = double.MinNumber(row[index], LevelOf(site.Grade));
            }
        }

        var middles = Enumerable.Range(0, count).Select(index => (index + 0.5) * stretchSeconds);
        return new QualityGrid([.. middles], [.. rows.Keys], [.. rows.Values]);
    }

    private static double LevelOf(Grade grade) =>
        grade switch
        {
            Grade.Bad => 0,
            Grade.Fair => 1,
            Grade.Good or Grade.Unknown => 2,
            _ => throw new UnreachableException($"The grade {grade} has no level."),
        };
}
