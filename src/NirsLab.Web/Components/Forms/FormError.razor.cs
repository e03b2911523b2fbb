using Microsoft.AspNetCore.Components;

namespace NirsLab.Web.Components.Forms;

/// <summary>Says why the <see cref="SaveForm"/> around it could not save.</summary>
public sealed partial class FormError
{
    /// <summary>A sentence that comes before the reason.</summary>
    [Parameter]
    public string? Prefix { get; set; }

    /// <summary>A sentence that comes after the reason.</summary>
    [Parameter]
    public string? Suffix { get; set; }

    [CascadingParameter]
    private SaveForm Form { get; set; } = null!;

    private string Text => $"{Prefix} {Form.ErrorMessage} {Suffix}".Trim();
}
