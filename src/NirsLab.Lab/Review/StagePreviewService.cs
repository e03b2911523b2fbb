using NirsLab.Lab.Jobs;
using NirsLab.Lab.Sessions;
using NirsLab.Signal;
using NirsLab.Storage.Sessions;

namespace NirsLab.Lab.Review;

/// <summary>A stored session that is held in memory while a user tries stages on it.</summary>
public sealed record PreviewSession(string Id, Recording Recording, double? AgeYears);

/// <summary>Which stages to try, and on which of a session's signals.</summary>
/// <param name="Compared">The index of the one stage whose effect to show, or null for all of them together.</param>
public sealed record PreviewRequest(string SessionId, IReadOnlyList<Stage> Stages, bool IsEeg, int? Compared);

/// <summary>A session's signal before and after some stages.</summary>
public sealed record StagePreview(PreviewSession Session, RecordedStream Before, RecordedStream After);

/// <summary>Shows what stages would do to a stored session, without storing anything.</summary>
public sealed class StagePreviewService(SessionService sessions, SessionStore store, JobRunner jobs)
{
    /// <summary>Runs the stages as a job.</summary>
    /// <param name="opened">
    /// The session of the last preview, which need not be read again if it is the one asked for.
    /// </param>
    public async Task<StagePreview> RunAsync(
        Caller caller,
        PreviewRequest request,
        PreviewSession? opened,
        CancellationToken cancellation
    )
    {
        var session = await sessions.GetAsync(caller, request.SessionId);
        return await jobs.RunAsync("Previewing stages", Compute, cancellation);

        StagePreview Compute()
        {
            var inMemory = opened?.Id == session.Id ? opened : Open(session);
            return Run(request, inMemory, cancellation);
        }
    }

    private static StagePreview Run(PreviewRequest request, PreviewSession session, CancellationToken cancellation)
    {
        var context = StageContext.Of(session.Recording, session.AgeYears) with { Cancellation = cancellation };
        var earlierStageCount = request.Compared ?? 0;
        var earlier = new Pipeline([.. request.Stages.Take(earlierStageCount)]);
        var compared = new Pipeline(request.Compared is { } index ? [request.Stages[index]] : request.Stages);

        var input = InputOf(session.Recording, request.IsEeg);
        var before = earlier.For(input.Info.Kind).Apply(input, context);
        var after = compared.For(before.Info.Kind).Apply(before, context);
        return new StagePreview(session, before, after);
    }

    private static RecordedStream InputOf(Recording recording, bool isEeg)
    {
        var input = recording.Streams.FirstOrDefault(stream =>
            isEeg ? stream.Info.Kind == StreamKind.Eeg : stream.Info.IsOptical
        );
        var signal = isEeg ? "EEG" : "optical data";
        return input ?? throw new InputException($"This session has no {signal}. Choose another.");
    }

    private PreviewSession Open(Session session)
    {
        var recording = SessionExport.RecordingOf(store, session);
        return new PreviewSession(session.Id, recording, session.Subject?.AgeIn(session.StartedUtc));
    }
}
