using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

/// <summary>The designer's form, in which the user edits a protocol's conditions, blocks and feedback.</summary>
public sealed partial class DesignForm
{
    [Parameter]
    public bool IsReadOnly { get; set; }

    /// <summary>Is raised after each change to the draft.</summary>
    [Parameter]
    public EventCallback Edited { get; set; }

    [CascadingParameter]
    private EditedProtocol Editing { get; set; } = null!;

    private ProtocolDraft Draft => Editing.Draft;

    private static string AddLabelOf(Step starter) => $"Add {DesignerWording.Title(starter).ToLowerInvariant()}";

    private Task EditAsync(Action edit)
    {
        Editing.Edit(edit);
        return Edited.InvokeAsync();
    }

    private Task RemoveAsync(string what, Action remove)
    {
        Editing.Remove(what, remove);
        return Edited.InvokeAsync();
    }

    private Task MoveAsync<T>(List<T> parts, T part, int places) =>
        EditAsync(() =>
        {
            // A quick second click may come for a part that has gone, or that is at the end already.
            var index = parts.IndexOf(part);
            if (index >= 0)
            {
                parts.RemoveAt(index);
                parts.Insert(Math.Clamp(index + places, 0, parts.Count), part);
            }
        });
}
