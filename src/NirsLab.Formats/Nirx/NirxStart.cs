using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Nirx;

/// <summary>Finds when a recording began. NIRStar writes the date in the language of its computer.</summary>
internal static partial class NirxStart
{
    private const double MaxDisagreementSeconds = 10;
    private const double MaxTriggerSeconds = TimeSpan.SecondsPerDay * 30;

    // This is how each month's name begins in English, German, French, Italian, Spanish, Portuguese, Dutch and the
    // Nordic languages.
    private static readonly string[] MonthPrefixes =
    [
        "jan jän gen ene",
        "feb fév fev",
        "mar mär mrz mrt maa",
        "apr avr abr",
        "may mai mag mei maj",
        "jun juin giu",
        "jul juil lug",
        "aug aoû aou ago",
        "sep set",
        "oct okt ott out",
        "nov",
        "dec dez déc dic des",
    ];

    public static DateTime? Read(NirxHeader header, IReadOnlyList<NirxEvent> events, List<string> notices)
    {
        var start = HeaderStart(header);

        // Later versions of Aurora write the time of saving in the header, so a trigger's clock time is more reliable.
        var firstTrigger = events.FirstOrDefault(item => item.ClockTime is not null);
        if (firstTrigger?.ClockTime is { } clock)
        {
            var seconds = firstTrigger.Frame / header.RateHz;
            var disagrees =
                start is null || Math.Abs((clock - start.Value).TotalSeconds - seconds) > MaxDisagreementSeconds;
            if (seconds < MaxTriggerSeconds && disagrees)
            {
                notices.Add(
                    "The header's date does not fit the triggers' clock times, "
                        + "so the start was taken from the first trigger."
                );
                start = clock.AddSeconds(-seconds);
            }
        }

        notices.Add(
            start is null
                ? "The measurement date or time could not be read and was skipped."
                : "The measurement time has no time zone, so UTC was assumed."
        );
        return start is { } known ? DateTime.SpecifyKind(known, DateTimeKind.Utc) : null;
    }

    /// <summary>Parses an ISO 8601 date and time with no time zone, and returns null for anything else.</summary>
    public static DateTime? Iso(string? text)
    {
        var isParsed = DateTime.TryParseExact(
            text?.Replace('T', ' '),
            "yyyy-MM-dd HH:mm:ss.FFFFFFF",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        );
        return isParsed && StartTimes.IsPlausibleYear(time.Year) ? time : null;
    }

    private static DateTime? HeaderStart(NirxHeader header)
    {
        if (Iso(header.Text("Date")) is { } iso)
        {
            return iso;
        }

        var hasTime = TimeOnly.TryParseExact(
            header.Text("Time")?.Replace(',', '.'),
            ["H:mm:ss.FFFFFFF", "h:mm:ss.FFFFFFF tt", "H:mm", "h:mm tt"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        );
        return hasTime ? Date(header.Text("Date"))?.ToDateTime(time) : null;
    }

    private static DateOnly? Date(string? text)
    {
        var numbers = Digits().Matches(text ?? "").Select(FieldText.Digits).ToArray();

        // The weekday comes first, and "mar" is also Tuesday, so the month is the last word.
        var word = Word().Matches(text ?? "").LastOrDefault()?.Value.ToLowerInvariant() ?? "";
        bool Matches(string starts) => starts.Split(' ').Any(start => word.StartsWith(start, StringComparison.Ordinal));
        var namedMonth = Array.FindIndex(MonthPrefixes, Matches) + 1;
        var (year, month, day) = numbers switch
        {
            [>= StartTimes.MinYear, _, _] => (numbers[0], numbers[1], numbers[2]),
            [_, >= StartTimes.MinYear] => (numbers[1], namedMonth, numbers[0]),

            // In any other order of numbers, which one is the day would be a guess.
            _ => (0, 0, 0),
        };
        var isMonth = StartTimes.IsPlausibleYear(year) && month >= 1 && month <= MonthPrefixes.Length;
        var isDay = isMonth && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return isDay ? new DateOnly(year, month, day) : null;
    }

    [GeneratedRegex("[0-9]{1,8}")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\p{L}{3,}")]
    private static partial Regex Word();
}
