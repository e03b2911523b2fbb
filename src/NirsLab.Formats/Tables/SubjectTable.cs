using System.Globalization;
using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>A row of a subject list. Whatever the table leaves empty is null.</summary>
/// <param name="Sex">female, male or other.</param>
/// <param name="Handedness">right, left or both.</param>
internal sealed record SubjectRow(
    int Row,
    string Code,
    int? BirthYear,
    string? Sex,
    string? Handedness,
    DateOnly? ConsentDate
);

/// <summary>Reads a list of subjects. Only the pseudonymous columns are looked at.</summary>
internal static partial class SubjectTable
{
    private static readonly string[] Codes =
    [
        "code",
        "subjectcode",
        "subject",
        "subjectid",
        "participantid",
        "participant",
        "pseudonym",
        "id",
    ];
    private static readonly string[] WordyDates =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "d-MMM-yyyy",
        "MMM d, yyyy",
        "MMMM d, yyyy",
        "MMM d yyyy",
        "yyyyMMdd",
    ];

    public static (IReadOnlyList<SubjectRow> Subjects, IReadOnlyList<string> Notices) Read(byte[] content)
    {
        var table = new NamedColumns(content, Codes);
        var code = table.Find(Codes);
        var year = table.Find("birthyear", "yearofbirth", "born", "yob");
        var sex = table.Find("sex", "gender");
        var hand = table.Find("handedness", "hand");
        var consent = table.Find("consentdate", "consent", "dateofconsent");
        var dayComesFirst = table
            .Rows.Select(row => DayComesFirst(row[consent]))
            .FirstOrDefault(order => order is not null);
        var subjects = table
            .Rows.Select(row => new SubjectRow(
                row.Number,
                row[code].Length > 0 ? row[code] : throw row.Problem(table.Heading(code), "the code is empty."),
                Known(row, year, "a year of four digits", cell =>
                    Year().Match(cell) is { Success: true } match
                        ? int.Parse(match.Groups[1].Value + match.Groups[2].Value, CultureInfo.InvariantCulture)
                        : (int?)null
                ),
                Known(row, sex, "female, male or other", cell => cell switch
                    {
                        "f" or "female" or "woman" => "female",
                        "m" or "male" or "man" => "male",
                        "o" or "other" or "diverse" => "other",
                        _ => null,
                    }),
                Known(row, hand, "right, left or both", cell => cell switch
                    {
                        "r" or "right" => "right",
                        "l" or "left" => "left",
                        "a" or "both" or "ambidextrous" => "both",
                        _ => null,
                    }),
                Known(row, consent, "a date whose day and month cannot be mixed up, such as 2027-01-31", cell =>
                    DateOf(cell, dayComesFirst)
                )
            ))
            .ToList();
        var unused = table.Unused(code, year, sex, hand, consent).ToList();
        return (subjects, unused.Count > 0 ? [$"These columns were not read: {string.Join(", ", unused)}."] : []);

        T? Known<T>(TextRow row, int column, string expected, Func<string, T?> parse) =>
            TableNumbers.IsMissing(row[column]) || row[column].Equals("unknown", StringComparison.OrdinalIgnoreCase)
                ? default
                : parse(row[column].ToLowerInvariant())
                    ?? throw row.Problem(table.Heading(column), $"\"{row[column]}\" is not {expected}.");
    }

    private static int[]? Parts(string cell) =>
        NumericDate().Match(cell) is { Success: true } match
            ? [.. match.Groups.Values.Skip(1).Select(part => int.Parse(part.Value, CultureInfo.InvariantCulture))]
            : null;

    private static bool? DayComesFirst(string cell) =>
        Parts(cell) switch
        {
            [> 12 and <= 31, _, > 999] => true,
            [_, > 12, > 999] => false,
            _ => null,
        };

    private static DateOnly? DateOf(string cell, bool? dayComesFirst)
    {
        var iso = Parts(cell) switch
        {
            [> 999 and var year, var month, var day] => $"{year}-{month}-{day}",

            // Dots are only ever written day first.
            [var day, var month, > 999 and var year]
                when dayComesFirst == true
                    || day == month
                    || (dayComesFirst is null && cell.Split(' ')[0].Contains('.')) => $"{year}-{month}-{day}",
            [var month, var day, > 999 and var year] when dayComesFirst == false => $"{year}-{month}-{day}",
            _ => cell,
        };
        return DateOnly.TryParseExact(
            iso,
            ["yyyy-M-d", .. WordyDates],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out var date
        )
            ? date
            : null;
    }

    [GeneratedRegex(@"^([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?:[ tT].*)?$")]
    private static partial Regex NumericDate();

    // A spreadsheet may format a year as 1,998 or 1998.0.
    [GeneratedRegex(@"^([12])[.,\s]?([0-9]{3})(?:[.,]0+)?$")]
    private static partial Regex Year();
}
