using NirsLab.Analysis.Detectors.Comparison;
using NirsLab.Lab.Jobs;
using NirsLab.Lab.Sessions;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Detectors;

/// <summary>How the training-free detectors did on one session.</summary>
/// <param name="Labels">The labels of all of the session's markers, from which the user can choose the trials.</param>
public sealed record DetectorResults(DetectorComparison Comparison, List<string> Labels);

/// <summary>Compares the training-free detectors on a stored session.</summary>
public sealed class DetectorService(SessionService sessions, SessionStore store, JobRunner jobs)
{
    public async Task<DetectorResults> CompareAsync(
        Caller caller,
        string sessionId,
        DetectorSettings settings,
        CancellationToken cancellation
    )
    {
        var session = await sessions.GetAsync(caller, sessionId);
        return await jobs.RunAsync("Comparing detectors", () => Compare(session, settings, cancellation), cancellation);
    }

    private DetectorResults Compare(Session session, DetectorSettings settings, CancellationToken cancellation)
    {
        using var reader = store.Open(session);
        var recording = reader.Layer.Marks.Blank(reader.ReadRecording());
        var comparison = DetectorComparison.Of(recording, settings, reader.Trials(), reader.LiveMasks(), cancellation);
        var labels = recording.Markers.Select(marker => marker.Label).Distinct().ToList();
        return new DetectorResults(comparison, labels);
    }
}
