using System.Globalization;
using MudBlazor;

namespace NirsLab.Web.Components.Forms;

/// <summary>A field for a number, which takes a decimal comma as well as a point.</summary>
/// <typeparam name="T">One of int, long and double. If it is nullable, the field may be left empty.</typeparam>
public sealed class NumberField<T> : TypedField<T>
{
    private static readonly Type? OptionalType = Nullable.GetUnderlyingType(typeof(T));
    private static readonly Type NumberType = OptionalType ?? typeof(T);
    private static readonly bool IsWhole = NumberType != typeof(double);

    private protected override string Expected => IsWhole ? "a whole number" : "a number";

    private protected override InputMode InputMode => InputMode.@decimal;

    private protected override bool TryParse(string text, out T value)
    {
        value = default!;
        var isLeftEmpty = OptionalType is not null && string.IsNullOrWhiteSpace(text);
        if (isLeftEmpty)
        {
            return true;
        }

        // In a form with a list of problems, unreadable text becomes a number that no field accepts (-1 or NaN). The
        // form then treats it like any other wrong value, and says which values the field takes.
        var number = Parse(text.Replace(',', '.'));
        if (number is null && Scope is not null)
        {
            number = IsWhole ? Parse("-1") : double.NaN;
        }

        if (number is null)
        {
            return false;
        }

        value = (T)number;
        return true;
    }

    private protected override string Format(T value) =>
        value is double.NaN ? "" : (Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");

    private static object? Parse(string text)
    {
        if (NumberType == typeof(int))
        {
            return int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole) ? whole : null;
        }

        if (NumberType == typeof(long))
        {
            return long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var big) ? big : null;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && double.IsFinite(number) ? number : null;
    }
}
