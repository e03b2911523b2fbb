using NirsLab.Analysis.Groups;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Review;

namespace NirsLab.Web.Features.Studies;

/// <summary>One session's block averages, without its samples, so that a whole study fits in memory.</summary>
internal sealed record SessionResponses(
    NumberedSession Source,
    Montage Montage,
    IReadOnlyList<OptodePair> Pairs,
    string Unit,
    IReadOnlySet<string> Masked,
    IReadOnlyDictionary<string, ConditionResponse> Conditions
)
{
    /// <summary>Only sessions that agree in this can be averaged.</summary>
    public string Probe => $"{Unit} {string.Join(' ', Pairs.OrderBy(pair => (pair.Source, pair.Detector)))}";

    public static SessionResponses Of(NumberedSession source, SessionReader reader, CancellationToken cancellation)
    {
        var recording = reader.ReadForAnalysis();
        if (!recording.Main.Info.IsOptical || recording.Markers.Count == 0)
        {
            throw new InputException(recording.Main.Info.IsOptical ? "It has no trials." : "It has no fNIRS.");
        }

        var hemoglobin = Pipeline.Review(recording.Main.Info).Apply(recording.Main, recording.Montage);
        var pairs = hemoglobin.Info.Pairs();
        var masked = SiteSummary
            .Of(reader.Quality(), recording, reader.Events())
            .Where(site => site.IsMasked)
            .Select(site => site.Site)
            .Concat(reader.Layer.BadSites)
            .Intersect(pairs.Select(pair => $"{pair}"))
            .ToHashSet();
        var conditions = recording
            .Markers.GroupBy(marker => marker.Label)
            .ToDictionary(
                trials => trials.Key,
                trials =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return ConditionResponse.Of(hemoglobin, recording.Montage, [.. trials], masked);
                }
            );
        if (!conditions.Values.Any(response => response.Pairs.Any()))
        {
            throw new InputException(
                conditions.Values.Any(response => response.TrialCount > 0)
                    ? "Every long pair is masked."
                    : "No trial is whole, with 5 s of signal before it and its response after it."
            );
        }

        return new SessionResponses(
            source,
            recording.Montage,
            pairs,
            hemoglobin.Info.Channels[0].Unit,
            masked,
            conditions
        );
    }
}
