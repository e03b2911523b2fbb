using System.Globalization;
using System.Numerics;

namespace NirsLab.Web.Features.Protocols.Designer.Fields;

/// <summary>Takes a decimal comma as well as a point.</summary>
public sealed partial class OldNumberField<T>
    where T : struct, INumber<T>
{
    private static readonly bool IsWhole = typeof(T) == typeof(int);

    // No field accepts these, so text that is no number is refused like any other wrong value.
    private static readonly T Unreadable = IsWhole ? -T.One : T.CreateChecked(double.NaN);

    private protected override T Parse(string text) =>
        T.TryParse(
            text.Replace(',', '.'),
            IsWhole ? NumberStyles.Integer : NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : Unreadable;

    private protected override string Format(T value) =>
        T.IsNaN(value) ? "" : value.ToString(null, CultureInfo.InvariantCulture);
}
