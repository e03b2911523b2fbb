using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>The button with which a list page adds one more of what it lists.</summary>
public sealed partial class NewButton
{
    /// <summary>The page to go to, if adding takes a page of its own.</summary>
    [Parameter]
    public string? Href { get; set; }

    [Parameter]
    public EventCallback OnClick { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }
}
