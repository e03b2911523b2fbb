using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>A labelled part of the form, which shows its own problem and can be jumped to.</summary>
public abstract class DesignerField : ComponentBase
{
    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public string? Class { get; set; }

    [CascadingParameter]
    private protected OldFieldScope Scope { get; set; } = null!;

    private protected ElementReference Element { get; set; }

    private protected string? Message =>
        Scope.MessageFor(Label) is { } message ? DesignerWording.Sentence(message) : null;

    private protected string Invalid => Message is null ? "false" : "true";

    protected override void OnAfterRender(bool firstRender) => Scope.Register(Label, Element);
}
