using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>Says what is wrong with a field, if anything is.</summary>
public sealed partial class FieldMessage
{
    [Parameter]
    public string? Text { get; set; }
}
