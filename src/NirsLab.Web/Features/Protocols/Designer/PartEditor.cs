using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>The form of one immutable part of a protocol. Each edit hands up a changed copy.</summary>
public abstract class PartEditor<T> : ComponentBase
{
    [Parameter, EditorRequired]
    public T Value { get; set; } = default!;

    [Parameter]
    public EventCallback<T> Changed { get; set; }

    private protected static string? OrNull(string text) => text.Length == 0 ? null : text;

    private protected Task Change(T changed) => Changed.InvokeAsync(changed);
}
