using System.Globalization;
using System.Text.RegularExpressions;
using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>Holds a row of a subject list. Whatever the table leaves empty is null.</summary>
/// <param name="Sex">female, male or other.</param>
/// <param name="Handedness">right, left or both.</param>
public sealed record SubjectRow(
    int Row,
    string Code,
    int? BirthYear,
    string? Sex,
    string? Handedness,
    DateOnly? ConsentDate
);

/// <summary>Reads a list of subjects. Only the pseudonymous columns are looked at.</summary>
public static partial class SubjectTable
{
    private const int MaxMonth = 12;
    private const int MaxDay = 31;
    private const int MinYear = 1000;

    private static readonly string[] CodeHeadings =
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
    private static readonly string[] OtherDateFormats =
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
        var table = new NamedColumns(content, CodeHeadings);
        var codeColumn = table.Find(CodeHeadings);
        var yearColumn = table.Find("birthyear", "yearofbirth", "born", "yob");
        var sexColumn = table.Find("sex", "gender");
        var handednessColumn = table.Find("handedness", "hand");
        var consentColumn = table.Find("consentdate", "consent", "dateofconsent");
        var dayComesFirst = table
            .Rows.Select(row => DayComesFirst(row[consentColumn]))
            .FirstOrDefault(order => order is not null);
        T? ReadOptional<T>(TextRow row, int column, string expected, Func<string, T?> parse)
        {
            var cell = row[column];
            if (TableNumbers.IsMissing(cell) || cell.Equals("unknown", StringComparison.OrdinalIgnoreCase))
            {
                return default;
            }

            var value = parse(cell.ToLowerInvariant());
            if (value is null)
            {
                throw row.Problem(table.Heading(column), $"\"{cell}\" is not {expected}.");
            }

            return value;
        }

        const string ExpectedDate = "a date whose day and month cannot be mixed up, such as 2027-01-31";
        var subjects = new List<SubjectRow>();
        foreach (var row in table.Rows)
        {
            if (row[codeColumn].Length == 0)
            {
                throw row.Problem(table.Heading(codeColumn), "the code is empty.");
            }

            var subject = new SubjectRow(
                row.Number,
                row[codeColumn],
                ReadOptional(row, yearColumn, "a year of four digits", YearOf),
                ReadOptional(row, sexColumn, "female, male or other", SexOf),
                ReadOptional(row, handednessColumn, "right, left or both", HandednessOf),
                ReadOptional(row, consentColumn, ExpectedDate, cell => DateOf(cell, dayComesFirst))
            );
            subjects.Add(subject);
        }

        var unused = table.Unused(codeColumn, yearColumn, sexColumn, handednessColumn, consentColumn).ToList();
        string[] notices = unused.Count > 0 ? [$"These columns were not read: {string.Join(", ", unused)}."] : [];
        return (subjects, notices);
    }

    private static int? YearOf(string cell)
    {
        var match = Year().Match(cell);
        return match.Success ? FieldText.Integer(match.Groups[1].Value + match.Groups[2].Value) : null;
    }

    private static string? SexOf(string cell) =>
        cell switch
        {
            "f" or "female" or "woman" => "female",
            "m" or "male" or "man" => "male",
            "o" or "other" or "diverse" => "other",
            _ => null,
        };

    private static string? HandednessOf(string cell) =>
        cell switch
        {
            "r" or "right" => "right",
            "l" or "left" => "left",
            "a" or "both" or "ambidextrous" => "both",
            _ => null,
        };

    private static int[]? DateNumbers(string cell)
    {
        var match = NumericDate().Match(cell);
        return match.Success ? [.. match.Groups.Values.Skip(1).Select(FieldText.Digits)] : null;
    }

    /// <summary>Returns whether a date has its day before its month, or null if its numbers do not show that.</summary>
    private static bool? DayComesFirst(string cell) =>
        DateNumbers(cell) switch
        {
            [> MaxMonth and <= MaxDay, _, >= MinYear] => true,
            [_, > MaxMonth, >= MinYear] => false,
            _ => null,
        };

    private static DateOnly? DateOf(string cell, bool? dayComesFirst)
    {
        // A date with dots always has the day first.
        var isDayFirst = dayComesFirst ?? cell.Split(' ')[0].Contains('.');
        var iso = DateNumbers(cell) switch
        {
            [>= MinYear and var year, var month, var day] => $"{year}-{month}-{day}",
            [var day, var month, >= MinYear and var year] when isDayFirst || day == month => $"{year}-{month}-{day}",
            [var month, var day, >= MinYear and var year] when dayComesFirst == false => $"{year}-{month}-{day}",
            _ => cell,
        };
        var isDate = DateOnly.TryParseExact(
            iso,
            ["yyyy-M-d", .. OtherDateFormats],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowWhiteSpaces,
            out var date
        );
        return isDate ? date : null;
    }

    [GeneratedRegex(@"^([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?:[ tT].*)?$")]
    private static partial Regex NumericDate();

    // A spreadsheet may format a year as 1,998 or 1998.0.
    [GeneratedRegex(@"^([12])[.,\s]?([0-9]{3})(?:[.,]0+)?$")]
    private static partial Regex Year();
}
