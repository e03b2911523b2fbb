namespace NirsLab.Web.Components.Forms;

/// <summary>A field for text.</summary>
public sealed class TextField : TypedField<string>
{
    private protected override string Expected => "a text";

    private protected override bool TryParse(string text, out string value)
    {
        value = text;
        return true;
    }

    private protected override string Format(string? value) => value ?? "";
}
