using System.Globalization;
using MudBlazor;

namespace NirsLab.Web.Components.Forms;

/// <summary>
/// A field for a day, which may be left empty. The browser shows it in the user's own format, with its own calendar.
/// </summary>
public sealed class DateField : TypedField<DateOnly?>
{
    // The browser sends and takes this format, whatever it shows.
    private const string WireFormat = "yyyy-MM-dd";

    // While a year is being typed, the browser sends it as 0002, 0020 and 0202.
    private const int MinYear = 1000;

    private protected override string Expected => "a date with all four digits of its year";

    private protected override InputType InputType => InputType.Date;

    private protected override bool TryParse(string text, out DateOnly? value)
    {
        var isDate = DateOnly.TryParseExact(
            text,
            WireFormat,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        );
        var isComplete = isDate && day.Year >= MinYear;
        value = isComplete ? day : null;
        return isComplete || text.Length == 0;
    }

    private protected override string Format(DateOnly? value) =>
        value?.ToString(WireFormat, CultureInfo.InvariantCulture) ?? "";
}
