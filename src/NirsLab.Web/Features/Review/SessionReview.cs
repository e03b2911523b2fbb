using NirsLab.Analysis;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;
using NirsLab.Web.Features.Feedback;

namespace NirsLab.Web.Features.Review;

/// <summary>What can be shown of a stored session.</summary>
internal sealed record SessionReview(SessionHeader Header, IReadOnlyList<SessionEvent> Events, IReadOnlyList<Decision> Decisions)
{
    /// <summary>Null when there are no samples.</summary>
    public Recording? Raw { get; private init; }

    public IReadOnlyList<Marker> Markers => Raw?.Markers ?? [];

    /// <summary>The markers that stand for a task, which an operator's own do not.</summary>
    public IReadOnlyList<Marker> Tasks => [.. Events.Where(entry => entry is not MarkerEvent { Author: not null, IsImported: false }).Select(entry => entry.AsMarker()).OfType<Marker>()];

    public IReadOnlyList<DecoderDecision> Decoded { get; private init; } = [];

    public SessionFeedback? Feedback { get; init; }

    public IReadOnlyList<SiteSummary> Quality { get; private init; } = [];

    public Pipeline? Pipeline { get; private init; }

    public RecordedStream? Hemoglobin { get; private init; }

    /// <summary>Why optical data gave no hemoglobin.</summary>
    public string? Obstacle { get; private init; }

    public HeadLayout? Layout { get; private init; }

    /// <summary>Micromolar, unless the source gave concentration times pathlength.</summary>
    public string Unit => Hemoglobin?.Info.Channels[0].Unit ?? Units.Micromolar;

    public static SessionReview Of(SessionReader reader, CancellationToken cancellation)
    {
        var review = new SessionReview(reader.Header, reader.Events(), reader.Decisions()) { Decoded = reader.DecoderDecisions() };
        try
        {
            var recording = reader.ReadRecording();
            review = review with { Raw = recording, Quality = SiteSummary.Of(reader.Quality(), recording, review.Events) };
            cancellation.ThrowIfCancellationRequested();
            if (!recording.Main.Info.IsOptical)
            {
                return review;
            }

            var pipeline = Pipeline.Review(recording.Main.Info);
            var hemoglobin = pipeline.Apply(recording.Main, recording.Montage);
            return review with
            {
                Pipeline = pipeline,
                Hemoglobin = hemoglobin,
                Layout = HeadLayout.Of(recording.Montage, hemoglobin.Info.Pairs()),
            };
        }
        catch (InputException error)
        {
            return review with { Obstacle = error.Message };
        }
    }

    /// <summary>Marker labels, with the operator's own and those of cues that were not shown last.</summary>
    public IReadOnlyList<string> Conditions()
    {
        var asides = Events.Where(entry => entry is MarkerEvent { Author: not null, IsImported: false } or CueEvent { NotShown: true }).Select(entry => entry.AsMarker()!.Label).ToHashSet();
        return [.. Markers.Select(marker => marker.Label).Distinct().OrderBy(asides.Contains).ThenBy(label => label, StringComparer.Ordinal)];
    }

    /// <summary>A trial that was cut short is another stimulus than the rest, so it is left out of the average.</summary>
    public (BlockAverage Average, int CutShort) Response(string condition)
    {
        var cutShort = Events.OfType<CueEvent>().Where(cue => cue.CutShort && cue.AsMarker().Label == condition).Select(cue => cue.OnsetSeconds).ToHashSet();
        return (BlockAverage.Of(Hemoglobin!, [.. Markers.Where(marker => marker.Label == condition && !cutShort.Contains(marker.OnsetSeconds))]), cutShort.Count);
    }
}
