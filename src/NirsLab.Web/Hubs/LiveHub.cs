using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.SignalR;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Feed;
using NirsLab.Web.Features.Live;

namespace NirsLab.Web.Hubs;

/// <summary>Streams a rig's signals to members of the study that is using it.</summary>
internal sealed class LiveHub(LabAccess access, LiveService live, AcquisitionService acquisition, TimeProvider time)
    : Hub
{
    public double Clock() => time.NowMs();

    public async IAsyncEnumerable<LiveFrame> Watch(
        int rigId,
        int? rawStream,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (await FindAsync(rigId) is not { } run)
        {
            yield break;
        }

        await foreach (var frame in run.Feed.WatchAsync(rawStream, cancellation))
        {
            yield return frame;
        }
    }

    /// <summary>The subject screen's programme, for the mirror. It ends with the run, since the next may be another study's.</summary>
    public async IAsyncEnumerable<Programme> Follow(int rigId, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (await FindAsync(rigId) is not { } run)
        {
            yield break;
        }

        await foreach (
            var programme in acquisition.ScreenOf(rigId).FollowAsync(cancellation).TakeWhile(_ => !run.HasEnded)
        )
        {
            yield return programme;
        }
    }

    /// <summary>For the mirror too. Beside the traces, a blinded session's values would give its arm away.</summary>
    public async IAsyncEnumerable<FeedbackFrame> Feedback(
        int rigId,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (await FindAsync(rigId) is not { Plan.Feedback.IsConcealed: false } run)
        {
            yield break;
        }

        await foreach (
            var frame in acquisition.ScreenOf(rigId).FollowFeedbackAsync(cancellation).TakeWhile(_ => !run.HasEnded)
        )
        {
            yield return frame;
        }
    }

    public async Task<ChannelView[]> Inspect(int rigId, string site) =>
        [.. (await FindAsync(rigId))?.Inspect(site) ?? []];

    // Another study's run looks like none.
    private async Task<Run?> FindAsync(int rigId) =>
        await live.VisibleRunAsync(await access.CallerAsync(Context.User), rigId);
}
