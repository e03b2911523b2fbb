using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components;

/// <summary>
/// The frame of a page that lists things: its title, search box and actions, and what it says when it has no rows.
/// </summary>
public sealed partial class ListPage
{
    [Parameter, EditorRequired]
    public string Title { get; set; } = "";

    /// <summary>Why the list could not be loaded, or null if it was.</summary>
    [Parameter]
    public string? LoadError { get; set; }

    [Parameter]
    public string Search { get; set; } = "";

    [Parameter]
    public EventCallback<string> SearchChanged { get; set; }

    /// <summary>How many rows match the search and the filters, or null while they are being loaded.</summary>
    [Parameter, EditorRequired]
    public int? Matches { get; set; }

    /// <summary>Whether anything besides the search narrows the list.</summary>
    [Parameter]
    public bool IsFiltered { get; set; }

    [Parameter]
    public RenderFragment? Actions { get; set; }

    /// <summary>What stands above the list, whether or not it has rows.</summary>
    [Parameter]
    public RenderFragment? Notice { get; set; }

    /// <summary>Says what to do next when there is nothing to list yet.</summary>
    [Parameter]
    public RenderFragment? Empty { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }
}
