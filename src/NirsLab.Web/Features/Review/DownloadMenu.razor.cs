using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Review;

/// <summary>Offers a session's raw data in each format that can hold it, and its events as a table.</summary>
public sealed partial class DownloadMenu
{
    [Parameter, EditorRequired]
    public string SessionId { get; set; } = "";

    [Parameter, EditorRequired]
    public IReadOnlyList<StreamInfo> Streams { get; set; } = [];

    private static string Holds(string extension) =>
        extension switch
        {
            ".snirf" => "Every stream, marker and position, unchanged",
            ".nirs" => "Light intensity, markers and positions, for Homer",
            ".edf" => "Every stream and marker, rounded to 16 bits",
            _ => "The main stream's samples only",
        };
}
