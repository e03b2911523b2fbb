using NirsLab.Signal;

namespace NirsLab.Analysis.Quality;

/// <summary>Each site's worst grade in each stretch of a session.</summary>
/// <param name="Levels">A row for each site: 0 is bad, 1 fair, 2 good or with no fault to see, and NaN not judged.</param>
internal sealed record QualityGrid(double[] TimesSeconds, IReadOnlyList<string> Sites, double[][] Levels)
{
    private const double ShortestStretchSeconds = 10;

    /// <summary>Null with no reports.</summary>
    public static QualityGrid? Of(IReadOnlyList<QualityReport> reports, int mostStretches = 400)
    {
        if (reports.Count == 0)
        {
            return null;
        }

        var stretch =
            ShortestStretchSeconds
            * Math.Ceiling(Math.Max(1, reports.Max(report => report.Seconds)) / mostStretches / ShortestStretchSeconds);
        int Place(QualityReport report) => (int)Math.Max(0, (report.Seconds - 0.5) / stretch);
        var count = reports.Max(Place) + 1;
        var rows = new OrderedDictionary<string, double[]>();
        foreach (var (report, site) in reports.SelectMany(report => report.Sites, (report, site) => (report, site)))
        {
            var row = rows.TryGetValue(site.Site, out var known)
                ? known
                : rows[site.Site] = [.. Enumerable.Repeat(double.NaN, count)];
            row[Place(report)] = double.MinNumber(
                row[Place(report)],
                site.Grade switch
                {
                    Grade.Bad => 0,
                    Grade.Fair => 1,
                    _ => 2,
                }
            );
        }

        return new QualityGrid(
            [.. Enumerable.Range(0, count).Select(place => (place + 0.5) * stretch)],
            [.. rows.Keys],
            [.. rows.Values]
        );
    }
}
