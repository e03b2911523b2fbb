using NirsLab.Formats.Text;

namespace NirsLab.Formats.Tables;

/// <summary>Reads events from a table with an onset, and optionally a duration, a label and a value, such as a BIDS events file.</summary>
internal static class EventTable
{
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
        var markers = rows.Select(row => new Marker(
            Seconds(row, onset) is var at && double.IsFinite(at)
                ? at
                : throw row.Problem(table.Heading(onset), "the onset is missing."),
            Seconds(row, duration) switch
            {
                double.NaN => 0,
                >= 0 and < double.PositiveInfinity and var seconds => seconds,
                _ => throw row.Problem(table.Heading(duration), "a duration cannot be negative or endless."),
            },
            row[label] is { Length: > 0 and <= 200 } text && !TypedText.HasControlCharacter(text)
                ? text
                : throw row.Problem(table.Heading(label), "a label must have 1 to 200 printable characters."),
            value != label && TableNumbers.LooksNumeric(row[value]) ? numbers.Read(row, value, table.Heading(value)) : 1
        ));
        return (
            [.. markers.OrderBy(marker => marker.OnsetSeconds)],
            table.IsLegacyEncoded ? [TextDecoding.LegacyNotice] : []
        );

        double Seconds(TextRow row, int column) =>
            numbers.Read(row, column, table.Heading(column))
            / (ColumnGuess.IsInMilliseconds(table.Heading(column)) ? 1000 : 1);
    }
}
