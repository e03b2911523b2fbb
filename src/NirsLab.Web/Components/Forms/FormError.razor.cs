using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>Says why the <see cref="SaveForm"/> around it could not save.</summary>
public sealed partial class FormError
{
    [CascadingParameter]
    private SaveForm Form { get; set; } = null!;
}
