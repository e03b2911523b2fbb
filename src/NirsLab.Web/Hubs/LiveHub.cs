using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.SignalR;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Feed;
using NirsLab.Web.Features.Live;

namespace NirsLab.Web.Hubs;

/// <summary>Streams a rig's signals to members of the study that is using it.</summary>
internal sealed class LiveHub(LabAccess access, LiveService live) : Hub
{
    public async IAsyncEnumerable<LiveFrame> Watch(int rigId, int? rawStream, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var run = await FindAsync(rigId);
        await foreach (var frame in run.Feed.WatchAsync(rawStream, cancellation))
        {
            yield return frame;
        }
    }

    private async Task<Run> FindAsync(int rigId)
    {
        try
        {
            return await live.VisibleRunAsync(await access.CallerAsync(Context.User), rigId) ?? throw new NotFoundException("run");
        }
        catch (InputException error)
        {
            throw new HubException(error.Message);
        }
    }
}
