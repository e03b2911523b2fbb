using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>Lists the saved versions of a protocol, each with a link to open it and one to export it.</summary>
public sealed partial class VersionList
{
    [Parameter, EditorRequired]
    public IReadOnlyList<SavedProtocol> Versions { get; set; } = [];

    /// <summary>The version that the page shows, which needs no link.</summary>
    [Parameter]
    public int ShownId { get; set; }

    private static string Describe(SavedProtocol version)
    {
        var origin = version.SavedBy is "" ? "built in" : $"by {version.SavedBy}";
        var usage = version.IsUsed ? "used" : "not used yet";
        return $"{origin}, {usage}";
    }
}
