using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>
/// Reads events from a table with an onset, and optionally a duration, a label and a value, such as a BIDS events file.
/// </summary>
public static class EventTable
{
    private const int MaxLabelLength = 200;

    private static readonly string[] OnsetHeadings =
    [
        "onset",
        "onsets",
        "onsetms",
        "time",
        "times",
        "timems",
        "start",
        "starttime",
    ];

    public static (IReadOnlyList<Marker> Markers, IReadOnlyList<string> Notices) Read(byte[] content)
    {
        var table = new NamedColumns(content, OnsetHeadings);
        var onsetColumn = table.Find(OnsetHeadings);
        var durationColumn = table.Find("duration", "durations", "durationms", "length");
        var valueColumn = table.Find("amplitude", "value");
        var kindColumn = table.Find("eventkind");
        var labelColumn = table.Find(
            "label",
            "trialtype",
            "condition",
            "event",
            "marker",
            "name",
            "description",
            "type",
            "code",
            "value"
        );
        if (labelColumn < 0)
        {
            throw new InputException("It has no column headed \"label\".");
        }

        // The event table that NirsLab exports also lists responses and ratings, which are not markers.
        var rows = table.Rows.Where(row => row[kindColumn].ToLowerInvariant() is "" or "cue" or "marker").ToList();
        var numbers = new TableNumbers(
            rows.SelectMany(row => new[] { row[onsetColumn], row[durationColumn] }),
            table.Separator
        );
        double Seconds(TextRow row, int column)
        {
            var unitsPerSecond = ColumnGuess.IsInMilliseconds(table.Heading(column))
                ? TimeSpan.MillisecondsPerSecond
                : 1;
            return numbers.Read(row, column, table.Heading(column)) / unitsPerSecond;
        }

        var markers = new List<Marker>();
        foreach (var row in rows)
        {
            var onsetSeconds = Seconds(row, onsetColumn);
            if (!double.IsFinite(onsetSeconds))
            {
                throw row.Problem(table.Heading(onsetColumn), "the onset is missing.");
            }

            var durationSeconds = Seconds(row, durationColumn);
            if (durationSeconds is < 0 or double.PositiveInfinity)
            {
                throw row.Problem(table.Heading(durationColumn), "a duration cannot be negative or endless.");
            }

            var label = row[labelColumn];
            if (label.Length is 0 or > MaxLabelLength || TypedText.HasControlCharacter(label))
            {
                throw row.Problem(
                    table.Heading(labelColumn),
                    $"a label must have 1 to {MaxLabelLength} printable characters."
                );
            }

            var hasAmplitude = valueColumn != labelColumn && TableNumbers.LooksNumeric(row[valueColumn]);
            var amplitude = hasAmplitude ? numbers.Read(row, valueColumn, table.Heading(valueColumn)) : 1;
            markers.Add(
                new Marker(onsetSeconds, double.IsNaN(durationSeconds) ? 0 : durationSeconds, label, amplitude)
            );
        }

        string[] notices = table.IsLegacyEncoded ? [TextDecoding.LegacyNotice] : [];
        return ([.. markers.OrderBy(marker => marker.OnsetSeconds)], notices);
    }
}
