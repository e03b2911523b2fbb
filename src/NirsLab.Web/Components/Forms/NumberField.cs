using System.Globalization;
using MudBlazor;

namespace NirsLab.Web.Components.Forms;

/// <summary>A field for a number, which takes a decimal comma as well as a point.</summary>
/// <typeparam name="T">Either int or double. If it is nullable, the field may be left empty.</typeparam>
public sealed class NumberField<T> : TypedField<T>
{
    private static readonly Type? OptionalType = Nullable.GetUnderlyingType(typeof(T));
    private static readonly bool IsWhole = (OptionalType ?? typeof(T)) == typeof(int);

    private protected override string Expected => IsWhole ? "a whole number" : "a number";

    private protected override InputMode InputMode => InputMode.@decimal;

    private protected override bool TryParse(string text, out T value)
    {
        var number = Parse(text.Replace(',', '.'));
        value = number is null ? default! : (T)number;
        var isLeftEmpty = OptionalType is not null && string.IsNullOrWhiteSpace(text);
        return number is not null || isLeftEmpty;
    }

    private protected override string Format(T value) =>
        value is double.NaN ? "" : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    private static object? Parse(string text)
    {
        if (IsWhole)
        {
            return int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole) ? whole : null;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }
}
