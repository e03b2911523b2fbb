using System.Diagnostics;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace NirsLab.Web.Components;

/// <summary>Shows whether a session is unreviewed, approved or flagged.</summary>
public sealed partial class ReviewBadge
{
    [Parameter]
    public ReviewState State { get; set; }

    private string? Tone => State == ReviewState.Flagged ? "bad" : null;

    private string Icon =>
        State switch
        {
            ReviewState.Unreviewed => Icons.Material.Outlined.Visibility,
            ReviewState.Approved => Icons.Material.Filled.Verified,
            ReviewState.Flagged => Icons.Material.Filled.Flag,
            _ => throw new UnreachableException(),
        };
}
