using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>
/// Reads events from a table with an onset, and optionally a duration, a label and a value, such as a BIDS events file.
/// </summary>
public static class EventTable
{
    private const int MaxLabelLength = 200;

    private static readonly string[] Onsets =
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
        var table = new NamedColumns(content, Onsets);
        var onset = table.Find(Onsets);
        var duration = table.Find("duration", "durations", "durationms", "length");
        var value = table.Find("amplitude", "value");
        var kind = table.Find("eventkind");
        var label = table.Find(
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
        if (label < 0)
        {
            throw new InputException("It has no column headed \"label\".");
        }

        // Our own table also lists responses and ratings, which are no markers.
        var rows = table.Rows.Where(row => row[kind].ToLowerInvariant() is "" or "cue" or "marker").ToList();
        var numbers = new TableNumbers(rows.SelectMany(row => new[] { row[onset], row[duration] }), table.Separator);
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
            var onsetSeconds = Seconds(row, onset);
            if (!double.IsFinite(onsetSeconds))
            {
                throw row.Problem(table.Heading(onset), "the onset is missing.");
            }

            var durationSeconds = Seconds(row, duration);
            if (durationSeconds is < 0 or double.PositiveInfinity)
            {
                throw row.Problem(table.Heading(duration), "a duration cannot be negative or endless.");
            }

            var text = row[label];
            if (text.Length is 0 or > MaxLabelLength || TypedText.HasControlCharacter(text))
            {
                throw row.Problem(
                    table.Heading(label),
                    $"a label must have 1 to {MaxLabelLength} printable characters."
                );
            }

            var hasAmplitude = value != label && TableNumbers.LooksNumeric(row[value]);
            var amplitude = hasAmplitude ? numbers.Read(row, value, table.Heading(value)) : 1;
            markers.Add(new Marker(onsetSeconds, double.IsNaN(durationSeconds) ? 0 : durationSeconds, text, amplitude));
        }

        string[] notices = table.IsLegacyEncoded ? [TextDecoding.LegacyNotice] : [];
        return ([.. markers.OrderBy(marker => marker.OnsetSeconds)], notices);
    }
}
