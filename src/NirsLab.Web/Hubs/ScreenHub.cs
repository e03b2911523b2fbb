using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;
using NirsLab.Acquisition;
using NirsLab.Acquisition.Cues;
using NirsLab.Protocols;
using NirsLab.Web.Features.Screens;

namespace NirsLab.Web.Hubs;

/// <summary>A paired screen's whole view of the lab. No method takes a rig: the screen's token decides it.</summary>
[Authorize(AuthenticationSchemes = ScreenAuthentication.SchemeName)]
internal sealed class ScreenHub(AcquisitionService acquisition, ScreenPairing pairing, TimeProvider time) : Hub
{
    private int RigId => ScreenAuthentication.RigOf(Context.User!);

    public override Task OnConnectedAsync()
    {
        var dropWhenUnpaired = pairing.Unpaired(RigId).Register(Context.Abort);
        Context.ConnectionAborted.Register(() => dropWhenUnpaired.Unregister());
        return Task.CompletedTask;
    }

    /// <summary>The server's monotonic clock, in milliseconds.</summary>
    public double Clock() => Milliseconds(time.GetTimestamp());

    public async IAsyncEnumerable<Programme> Follow([EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (var programme in acquisition.ScreenOf(RigId).FollowAsync(cancellation))
        {
            yield return programme is null ? new Programme(0, 1, [], false) : Describe(programme);
        }
    }

    public void Shown(Guid periodId, double sessionSeconds) => acquisition.ScreenOf(RigId).ReportShown(periodId, sessionSeconds);

    private Programme Describe(ScreenProgramme programme) => new(
        Milliseconds(programme.Clock.OriginTimestamp),
        programme.Clock.Speed,
        [.. programme.Periods.Select(period => new ScreenPeriod(period.Id, period.OnsetSeconds, period.EndSeconds, period.Period.Cue))],
        programme.EndsInPause);

    private double Milliseconds(long timestamp) => timestamp * 1000.0 / time.TimestampFrequency;

    /// <param name="OriginMs">The session clock's zero, on the clock that <see cref="Clock"/> reads.</param>
    internal sealed record Programme(double OriginMs, double Speed, IReadOnlyList<ScreenPeriod> Periods, bool EndsInPause);

    internal sealed record ScreenPeriod(Guid Id, double OnsetSeconds, double EndSeconds, Cue Cue);
}
