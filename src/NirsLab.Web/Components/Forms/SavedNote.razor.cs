using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>Says that the <see cref="SaveForm"/> around it is saved, for as long as that is true.</summary>
public sealed partial class SavedNote
{
    [CascadingParameter]
    private SaveForm Form { get; set; } = null!;
}
