using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Review;

/// <summary>Offers a session's raw data in each format that can hold it, and its events as a table.</summary>
public sealed partial class DownloadMenu
{
    [Parameter, EditorRequired]
    public string SessionId { get; set; } = "";

    [Parameter, EditorRequired]
    public IReadOnlyList<StreamInfo> Streams { get; set; } = [];
}
