using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Edf;

/// <summary>Reads when a recording started from an EDF header.</summary>
internal static partial class EdfStart
{
    /// <summary>The header's two-digit years run from this one to <see cref="MaxShortYear"/>.</summary>
    public const int MinShortYear = 1985;
    public const int MaxShortYear = 2084;

    /// <summary>
    /// Returns the start. It is null if the header marks it as unknown, or if it cannot be read, which adds a notice.
    /// </summary>
    public static DateTime? Read(byte[] header, List<string> notices)
    {
        var words = EdfField.Recording.Read(header).Split(' ');
        if (words is ["Startdate", "X", ..])
        {
            return null;
        }

        var date = FullDate(words) ?? ShortDate(EdfField.StartDate.Read(header));
        var time = Time(EdfField.StartTime.Read(header));
        if (date is { Year: >= StartTimes.MinYear and < StartTimes.MaxYear } && time is not null)
        {
            return date.Value.ToDateTime(time.Value, DateTimeKind.Utc);
        }

        notices.Add("The start date or time cannot be read, and was skipped.");
        return null;
    }

    // EDF+ gives the date again with its whole year.
    private static DateOnly? FullDate(string[] recordingWords)
    {
        if (recordingWords is not ["Startdate", var text, ..])
        {
            return null;
        }

        var isDate = DateOnly.TryParseExact(
            text,
            "d-MMM-yyyy",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        );
        return isDate ? date : null;
    }

    private static DateOnly? ShortDate(string text)
    {
        if (Numbers(text) is not [var day, var month, var shortYear])
        {
            return null;
        }

        var year = 1900 + shortYear;
        if (year < MinShortYear)
        {
            year += 100;
        }

        var exists = month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }

    private static TimeOnly? Time(string text)
    {
        if (Numbers(text) is not [var hour, var minute, var second])
        {
            return null;
        }

        return hour < 24 && minute < 60 && second < 60 ? new TimeOnly(hour, minute, second) : null;
    }

    private static int[] Numbers(string text)
    {
        var match = ThreeNumbers().Match(text);
        return match.Success ? [.. match.Groups.Values.Skip(1).Select(FieldText.Digits)] : [];
    }

    [GeneratedRegex("^([0-9]{1,2})[^0-9]+([0-9]{1,2})[^0-9]+([0-9]{1,2})$")]
    private static partial Regex ThreeNumbers();
}
