using System.Diagnostics;
using Microsoft.AspNetCore.Components;
using MudBlazor;
using NirsLab.Acquisition;

namespace NirsLab.Web.Components;

/// <summary>Shows what a rig is doing, or how a session ended, in words, an icon and a colour.</summary>
public sealed partial class StatusBadge
{
    /// <summary>
    /// What a live session is doing. Until it has ended, this is shown in place of <see cref="State"/>.
    /// </summary>
    [Parameter]
    public LiveSessionPhase? Phase { get; set; }

    [Parameter]
    public SessionState? State { get; set; }

    private BadgeLook Look =>
        Phase switch
        {
            LiveSessionPhase.Preview => new("Preview, nothing is stored", Icons.Material.Outlined.Visibility, "notice"),
            LiveSessionPhase.Starting => new("Waiting for samples", Icons.Material.Outlined.HourglassEmpty, "notice"),
            LiveSessionPhase.Recording => new("Recording", Icons.Material.Filled.FiberManualRecord, "active"),
            LiveSessionPhase.NoSamples => new("No samples arriving", Icons.Material.Filled.Error, "bad"),
            LiveSessionPhase.NotStoring => new("Not storing", Icons.Material.Filled.Error, "bad"),
            LiveSessionPhase.Ending => new("Ending", Icons.Material.Outlined.HourglassEmpty, "notice"),
            LiveSessionPhase.Ended or null => LookOfState,
            _ => throw new UnreachableException(),
        };

    private BadgeLook LookOfState =>
        State switch
        {
            SessionState.Running => new("Running", Icons.Material.Filled.FiberManualRecord, "active"),
            SessionState.Completed => new("Completed", Icons.Material.Filled.Check),
            SessionState.Aborted => new("Aborted", Icons.Material.Filled.Block, "notice"),
            SessionState.Interrupted => new("Interrupted", Icons.Material.Filled.Warning, "bad"),
            null => new("Idle", Icons.Material.Outlined.Circle),
            _ => throw new UnreachableException(),
        };

    private sealed record BadgeLook(string Text, string Icon, string? Tone = null);
}
