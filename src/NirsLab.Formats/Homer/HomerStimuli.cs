using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>
/// Translates markers to and from Homer's matrix <c>s</c>, which has a row for each sample and a column for each
/// condition.
/// </summary>
internal static class HomerStimuli
{
    // Two consecutive marks may be two events. Three or more are one condition, marked for its whole duration.
    private const int MinHeldSamples = 3;

    /// <summary>Returns the markers, in seconds from the first sample.</summary>
    /// <param name="times">The times of the rows that were read, on the file's axis.</param>
    public static IReadOnlyList<Marker> Read(MatFile file, double[] times, int rows, List<string> notices)
    {
        var names = file["CondNames"]?.Texts ?? [];
        string LabelOf(int column) => names.ElementAtOrDefault(column) is { Length: > 0 } name ? name : $"{column + 1}";
        var marks = Entries(file["s"], rows, notices)
            .Where(entry => entry.Row < times.Length && entry.Value != 0 && double.IsFinite(entry.Value))
            .Select(entry => new Mark(entry.Row, LabelOf(entry.Column), entry.Value))
            .Distinct()
            .ToList();

        // NirsLab also stores the exact markers. They are out of date if someone has edited s in Homer.
        var exactMarkers = ReadExactMarkers(file[HomerFormat.ExtrasVariable]);
        if (exactMarkers is not null && !Agree(exactMarkers, marks, times))
        {
            notices.Add(
                "The markers were changed after NirsLab wrote the file, "
                    + "so their durations and exact onsets were dropped."
            );
            exactMarkers = null;
        }

        var rejectedCount = marks.Count(mark => mark.Value < 0);
        if (exactMarkers is null && rejectedCount > 0)
        {
            notices.Add(
                "Markers that Homer has marked as rejected were kept, with their negative value: "
                    + $"{rejectedCount} of {marks.Count}."
            );
        }

        var markers = exactMarkers?.AsEnumerable()
            ?? JoinConsecutive(marks, times, notices).OrderBy(marker => marker.Label, StringComparer.Ordinal);
        return
        [
            .. markers
                .Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds - times[0] })
                .OrderBy(marker => marker.OnsetSeconds),
        ];
    }

    /// <summary>Returns whether a value is one with which Homer marks a rejected event.</summary>
    public static bool IsRejected(double value) => value is -1 or -2;

    /// <summary>
    /// Puts each marker at its nearest sample, of which there must be at least two. Homer counts only a 1 as an event,
    /// and a negative number as a rejected one.
    /// </summary>
    public static IEnumerable<Mark> Marks(IEnumerable<Marker> markers, double[] times)
    {
        var axis = new SampleBlock(times, [], 0);
        var first = times[0] - ((times[1] - times[0]) / 2);
        var last = times[^1] + (times[^1] - times[^2]);

        Mark AtNearestSample(Marker marker)
        {
            var later = Math.Clamp(axis.CountBefore(marker.OnsetSeconds), 1, times.Length - 1);
            var isEarlierNearer = marker.OnsetSeconds - times[later - 1] <= times[later] - marker.OnsetSeconds;
            var row = isEarlierNearer ? later - 1 : later;
            return new Mark(row, marker.Label, IsRejected(marker.Value) ? marker.Value : 1);
        }

        return markers
            .Where(marker => marker.OnsetSeconds >= first && marker.OnsetSeconds <= last)
            .Select(AtNearestSample)
            .DistinctBy(mark => (mark.Row, mark.Label));
    }

    // We never write fewer than two samples, so a file with fewer has been changed.
    private static bool Agree(Marker[] exactMarkers, List<Mark> marks, double[] times) =>
        times.Length >= 2
        && Marks(exactMarkers.Where(marker => marker.Label.Length > 0), times).ToHashSet().SetEquals(marks);

    /// <summary>Returns the cells of <c>s</c> that are not zero, with samples as rows.</summary>
    private static IEnumerable<(int Row, int Column, double Value)> Entries(
        MatValue? matrix,
        int rows,
        List<string> notices
    )
    {
        var sparse = matrix is MatMatrix full ? ToSparse(full) : matrix as MatSparse;
        if (sparse is null)
        {
            if (matrix is not (null or MatUnreadable))
            {
                notices.Add("The variable s is broken and was skipped.");
            }

            return [];
        }

        if (sparse.Rows == rows || sparse.Rows == 0 || sparse.Columns == 0)
        {
            return sparse.Entries;
        }

        if (sparse.Columns == rows)
        {
            return sparse.Entries.Select(entry => (entry.Column, entry.Row, entry.Value));
        }

        notices.Add(
            $"The stimulus matrix s has {sparse.Rows} rows for {rows} samples. "
                + "Both were assumed to start together, and marks past the last sample were skipped."
        );
        return sparse.Entries;
    }

    private static MatSparse ToSparse(MatMatrix full)
    {
        var cells = full.Values.Index().Where(cell => cell.Item != 0);
        var entries = cells.Select(cell =>
            (Row: cell.Index % full.Rows, Column: cell.Index / full.Rows, Value: cell.Item)
        );
        return new MatSparse(full.Rows, full.Columns, [.. entries]);
    }

    private static List<Marker> JoinConsecutive(List<Mark> marks, double[] times, List<string> notices)
    {
        var all = marks.ToHashSet();
        var markers = new List<Marker>();
        foreach (var start in marks.Where(mark => !all.Contains(mark with { Row = mark.Row - 1 })))
        {
            var rows = Enumerable
                .Range(start.Row, times.Length - start.Row)
                .TakeWhile(row => all.Contains(start with { Row = row }))
                .ToArray();
            if (rows.Length < MinHeldSamples)
            {
                markers.AddRange(rows.Select(row => new Marker(times[row], 0, start.Label, start.Value)));
                continue;
            }

            notices.Add("Where s marks three or more samples in a row, they were read as one marker of that duration.");
            var endSeconds = rows[^1] + 1 < times.Length ? times[rows[^1] + 1] : times[^1] + (times[^1] - times[^2]);
            markers.Add(new Marker(times[start.Row], endSeconds - times[start.Row], start.Label, start.Value));
        }

        return markers;
    }

    /// <summary>
    /// Reads the exact markers from NirsLab's variable, whose columns are onset, duration and value. Returns null if
    /// they are missing or damaged.
    /// </summary>
    private static Marker[]? ReadExactMarkers(MatValue? extras)
    {
        var table = extras?["markers"]?.Numbers;
        var labels = extras?["markerLabels"]?.Texts ?? [];
        if (table is not { Columns: 3 } || labels.Length != table.Rows || !table.Values.All(double.IsFinite))
        {
            return null;
        }

        Marker ToMarker(string label, int row) =>
            new(OnsetSeconds: table[row, 0], DurationSeconds: Math.Max(0, table[row, 1]), label, Value: table[row, 2]);
        return [.. labels.Select(ToMarker)];
    }

    /// <summary>A mark is one cell of <c>s</c> that is not zero.</summary>
    public readonly record struct Mark(int Row, string Label, double Value);
}
