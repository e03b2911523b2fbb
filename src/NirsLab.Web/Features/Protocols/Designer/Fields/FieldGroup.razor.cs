using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>Makes any content act as a field of the form, which shows its problem and can be jumped to.</summary>
public sealed partial class FieldGroup
{
    private ElementReference _element;

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private protected override ValueTask FocusAsync() => _element.FocusAsync();
}
