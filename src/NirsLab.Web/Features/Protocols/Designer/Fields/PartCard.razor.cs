using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>
/// Frames a condition, block or step, with buttons to move and remove it. The names of the fields inside start with
/// its label.
/// </summary>
public sealed partial class PartCard
{
    private ElementReference _element;

    /// <summary>What stands after the label, such as the part's own name.</summary>
    [Parameter]
    public string? Caption { get; set; }

    /// <summary>The part's place among the <see cref="Count"/> of its kind.</summary>
    [Parameter]
    public int Index { get; set; }

    [Parameter]
    public int Count { get; set; }

    /// <summary>Is told by how many places the part should move down, which is negative for up.</summary>
    [Parameter]
    public EventCallback<int> Moved { get; set; }

    /// <summary>Is told the words for the part that should be removed, such as "block 1, step 2".</summary>
    [Parameter]
    public EventCallback<string> Removed { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private string FullName => Scope!.NameOf(Label);

    private string SpokenName => FullName.ToLowerInvariant();

    private protected override ValueTask FocusAsync() => _element.FocusAsync();
}
