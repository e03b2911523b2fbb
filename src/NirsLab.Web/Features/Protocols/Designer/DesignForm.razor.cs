using Microsoft.AspNetCore.Components;
using NirsLab.Protocols.Design;

namespace NirsLab.Web.Features.Protocols.Designer;

public sealed partial class DesignForm
{
    [Parameter]
    public bool IsReadOnly { get; set; }

    [Parameter]
    public EventCallback Edited { get; set; }

    [CascadingParameter]
    private EditedProtocol Editing { get; set; } = null!;

    private ProtocolDraft Draft => Editing.Draft;

    private List<(string, Condition)> KeyedConditions => Draft.Conditions.ConvertAll(slot => (slot.Key, slot.Value));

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
            if (parts.IndexOf(part) is >= 0 and var index)
            {
                parts.RemoveAt(index);
                parts.Insert(Math.Clamp(index + places, 0, parts.Count), part);
            }
        });
}
