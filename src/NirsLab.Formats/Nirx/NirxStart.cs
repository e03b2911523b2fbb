using System.Globalization;
using System.Text.RegularExpressions;

namespace NirsLab.Formats.Nirx;

/// <summary>When a recording began. NIRStar writes the date in the language of its computer.</summary>
internal static partial class NirxStart
{
    private const double MostDisagreementSeconds = 10;

    // How each month begins in English, German, French, Italian, Spanish, Portuguese, Dutch and the Nordic languages.
    private static readonly string[] Months =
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
        var start = Iso(header.Text("Date"))
            ?? (Date(header.Text("Date")), Time(header.Text("Time"))) switch
            {
                ({ } date, { } time) => date.ToDateTime(time),
                _ => (DateTime?)null,
            };

        // Later versions of Aurora date the header when they save it, at the end.
        if (
            events.FirstOrDefault(item => item.ClockTime is not null) is { ClockTime: { } clock } first
            && first.Frame / header.RateHz is < TimeSpan.SecondsPerDay * 30 and var seconds
            && (start is null || Math.Abs((clock - start.Value).TotalSeconds - seconds) > MostDisagreementSeconds)
        )
        {
            notices.Add(
                "The header's date does not fit the triggers' clock times, so the start was taken from the first trigger."
            );
            start = clock.AddSeconds(-seconds);
        }

        notices.Add(
            start is null
                ? "The measurement date or time could not be read and was skipped."
                : "The measurement time has no time zone, so UTC was assumed."
        );
        return start is { } known ? DateTime.SpecifyKind(known, DateTimeKind.Utc) : null;
    }

    public static DateTime? Iso(string? text) =>
        DateTime.TryParseExact(
            text?.Replace('T', ' '),
            "yyyy-MM-dd HH:mm:ss.FFFFFFF",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        ) && time.Year is >= 1900 and <= 9000
            ? time
            : null;

    private static TimeOnly? Time(string? text) =>
        TimeOnly.TryParseExact(
            text?.Replace(',', '.'),
            ["H:mm:ss.FFFFFFF", "h:mm:ss.FFFFFFF tt", "H:mm", "h:mm tt"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var time
        )
            ? time
            : null;

    private static DateOnly? Date(string? text)
    {
        int[] numbers =
        [
            .. Digits().Matches(text ?? "").Select(match => int.Parse(match.ValueSpan, CultureInfo.InvariantCulture)),
        ];

        // The weekday comes first, and "mar" is also Tuesday, so the month is the last word.
        var word = Word().Matches(text ?? "").LastOrDefault()?.Value.ToLowerInvariant() ?? "";
        var named =
            1
            + Array.FindIndex(Months, starts =>
                starts.Split(' ').Any(start => word.StartsWith(start, StringComparison.Ordinal))
            );
        var (year, month, day) = numbers switch
        {
            [>= 1900, _, _] => (numbers[0], numbers[1], numbers[2]),
            [_, >= 1900] => (numbers[1], named, numbers[0]),

            // In any other order of numbers, which one is the day would be a guess.
            _ => (0, 0, 0),
        };
        return year <= 9000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    [GeneratedRegex("[0-9]{1,8}")]
    private static partial Regex Digits();

    [GeneratedRegex(@"\p{L}{3,}")]
    private static partial Regex Word();
}
