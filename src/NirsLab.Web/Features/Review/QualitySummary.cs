using NirsLab.Signal;
using NirsLab.Signal.Quality;
using NirsLab.Storage.Sessions;

namespace NirsLab.Web.Features.Review;

/// <summary>A pair or electrode that was bad or masked for some of a session.</summary>
/// <param name="Override">The operator's last word on it, if any.</param>
internal sealed record SiteSummary(string Site, double BadShare, Fault Fault, bool? Override)
{
    /// <summary>Whether the review leaves it out of its map and of its own choice of channels.</summary>
    public bool IsMasked => Override ?? BadShare > 0.5;

    /// <summary>From the reports that were stored live; an imported session has none, and is judged now.</summary>
    public static List<SiteSummary> Of(
        IReadOnlyList<QualityReport> stored,
        Recording recording,
        IEnumerable<SessionEvent> events
    )
    {
        var reports =
            stored.Count > 0
                ? stored
                : recording.Streams.Where(stream => stream.Info.Kind != StreamKind.Aux).SelectMany(QualityMonitor.Skim);
        var overrides = events
            .OfType<MaskEvent>()
            .Where(mask => mask.Author is not null)
            .GroupBy(mask => mask.Site)
            .ToDictionary(own => own.Key, own => own.Last().Override);
        return
        [
            .. from site in reports.SelectMany(report => report.Sites).GroupBy(quality => quality.Site)
            let bad = site.Where(quality => quality.Grade == Grade.Bad).ToList()
            where bad.Count > 0 || overrides.GetValueOrDefault(site.Key) is not null
            orderby bad.Count descending
            select new SiteSummary(
                site.Key,
                (double)bad.Count / site.Count(),
                bad.CountBy(quality => quality.Fault).OrderByDescending(count => count.Value).FirstOrDefault().Key,
                overrides.GetValueOrDefault(site.Key)
            ),
        ];
    }
}
