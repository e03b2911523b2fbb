using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Shell;

/// <summary>
/// The page for an address that has none. It is kept from the in-page router, which would otherwise claim the sign-out
/// page and the subject screen as missing.
/// </summary>
public sealed partial class MissingPage
{
    [Parameter]
    public string? Path { get; set; }
}
