using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Shell;

/// <summary>
/// The page for an unknown address. It is hidden from Blazor's interactive router, which would otherwise show it in
/// place of the sign-out page and the subject screen.
/// </summary>
public sealed partial class MissingPage
{
    [Parameter]
    public string? Path { get; set; }
}
