using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.SignalR;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Acquisition.Feed;
using NirsLab.Lab.Live;

namespace NirsLab.Web.Hubs;

/// <summary>
/// Streams a rig's signals to members of the study that is using it. To anyone else the rig looks idle.
/// </summary>
internal sealed class LiveHub(LabAccess access, LiveService live, AcquisitionService acquisition, TimeProvider time)
    : Hub
{
    /// <summary>Returns the server's time in milliseconds, by which a browser sets its own clock.</summary>
    public double Clock() => time.NowMs();

    /// <summary>Streams the traces, maps and decisions.</summary>
    /// <param name="rawStream">The index of a stream to show unprocessed, or null for the processed signals.</param>
    public async IAsyncEnumerable<LiveFrame> Watch(
        int rigId,
        int? rawStream,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (await FindAsync(rigId) is not { } session)
        {
            yield break;
        }

        await foreach (var frame in session.Feed.WatchAsync(rawStream, cancellation))
        {
            yield return frame;
        }
    }

    /// <summary>
    /// Streams what the subject screen is to show, for its mirror. The stream ends with the session, since the next one
    /// may be another study's.
    /// </summary>
    public async IAsyncEnumerable<Programme> Follow(int rigId, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (await FindAsync(rigId) is not { } session)
        {
            yield break;
        }

        var programmes = acquisition.ScreenOf(rigId).FollowAsync(cancellation);
        await foreach (var programme in programmes.TakeWhile(_ => !session.HasEnded))
        {
            yield return programme;
        }
    }

    /// <summary>
    /// Streams the feedback's values for the mirror, unless the study is blinded. Beside the traces, they would give
    /// the arm away.
    /// </summary>
    public async IAsyncEnumerable<FeedbackFrame> Feedback(
        int rigId,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        if (await FindAsync(rigId) is not { Plan.Feedback.IsConcealed: false } session)
        {
            yield break;
        }

        var frames = acquisition.ScreenOf(rigId).FollowFeedbackAsync(cancellation);
        await foreach (var frame in frames.TakeWhile(_ => !session.HasEnded))
        {
            yield return frame;
        }
    }

    /// <summary>Returns the latest samples and spectrum of one pair or electrode, for the signal check.</summary>
    public async Task<ChannelView[]> Inspect(int rigId, string site)
    {
        var session = await FindAsync(rigId);
        return session is null ? [] : [.. session.Inspect(site)];
    }

    private async Task<LiveSession?> FindAsync(int rigId)
    {
        var caller = await access.CallerAsync(Context.User);
        return await live.VisibleSessionAsync(caller, rigId);
    }
}
