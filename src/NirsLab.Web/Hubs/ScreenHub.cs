using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Lab.Screens;
using NirsLab.Web.Access;

namespace NirsLab.Web.Hubs;

/// <summary>
/// Carries cues and feedback to a paired subject screen, and its reports back. No method takes a rig, since the
/// screen's token decides which it is.
/// </summary>
[Authorize(AuthenticationSchemes = ScreenAuthentication.SchemeName)]
internal sealed class ScreenHub(AcquisitionService acquisition, ScreenPairing pairing, TimeProvider time) : Hub
{
    private int RigId => ScreenAuthentication.RigOf(Context.User!);

    private ScreenLink Link => acquisition.ScreenOf(RigId);

    public override Task OnConnectedAsync()
    {
        var dropWhenUnpaired = pairing.Unpaired(RigId).Register(Context.Abort);
        Context.ConnectionAborted.Register(() => dropWhenUnpaired.Unregister());
        return Task.CompletedTask;
    }

    public override Task OnDisconnectedAsync(Exception? exception)
    {
        Link.Leave(Context.ConnectionId);
        return Task.CompletedTask;
    }

    public double Clock() => time.NowMs();

    public void Beat(ScreenBeat beat) => Link.Beat(Context.ConnectionId, beat);

    public IAsyncEnumerable<Programme> Follow(CancellationToken cancellation) => Link.FollowAsync(cancellation);

    public IAsyncEnumerable<FeedbackFrame> Feedback(CancellationToken cancellation) =>
        Link.FollowFeedbackAsync(cancellation);

    public void Report(ScreenReport[] reports) => Link.Report(reports);
}
