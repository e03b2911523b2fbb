using NirsLab.Formats.Matlab;

namespace NirsLab.Formats.Homer;

/// <summary>Markers as Homer has them: the matrix <c>s</c>, with a row for each sample and a column for each condition.</summary>
internal static class HomerStimuli
{
    // Two marks in a row may be two events. More are a condition that was marked for as long as it lasted.
    private const int LeastHeldSamples = 3;

    /// <param name="times">On the file's axis, of the rows that were read.</param>
    public static IReadOnlyList<Marker> Read(MatFile file, double[] times, int rows, List<string> notices)
    {
        var names = file["CondNames"]?.Texts ?? [];
        var marks = Entries(file["s"], rows, notices)
            .Where(entry => entry.Row < times.Length && entry.Value != 0 && double.IsFinite(entry.Value))
            .Select(entry => new Mark(
                entry.Row,
                entry.Column < names.Length && names[entry.Column].Length > 0
                    ? names[entry.Column]
                    : $"{entry.Column + 1}",
                entry.Value
            ))
            .Distinct()
            .ToList();

        // Homer lets its user edit s, and keeps our variable as it was.
        var exact = Exact(file[HomerFormat.ExtrasVariable]);
        if (
            exact is not null
            && !Marks(exact.Where(marker => marker.Label.Length > 0), times).ToHashSet().SetEquals(marks)
        )
        {
            notices.Add(
                "The markers were changed after NirsLab wrote the file, so their durations and exact onsets were dropped."
            );
            exact = null;
        }

        if (exact is null && marks.Count(mark => mark.Value < 0) is > 0 and var rejected)
        {
            notices.Add(
                $"Markers that Homer has marked as rejected were kept, with their negative value: {rejected} of {marks.Count}."
            );
        }

        var markers = exact?.AsEnumerable()
            ?? Joined(marks, times, notices).OrderBy(marker => marker.Label, StringComparer.Ordinal);
        return
        [
            .. markers
                .Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds - times[0] })
                .OrderBy(marker => marker.OnsetSeconds),
        ];
    }

    /// <summary>Each marker at its nearest sample. Homer counts only a 1 as an event, and a negative number as a rejected one.</summary>
    public static IEnumerable<Mark> Marks(IEnumerable<Marker> markers, double[] times)
    {
        var axis = new SampleBlock(times, [], 0);
        var first = times[0] - ((times[1] - times[0]) / 2);
        var last = times[^1] + (times[^1] - times[^2]);
        return markers
            .Where(marker => marker.OnsetSeconds >= first && marker.OnsetSeconds <= last)
            .Select(marker =>
            {
                var later = Math.Clamp(axis.CountBefore(marker.OnsetSeconds), 1, times.Length - 1);
                var row =
                    marker.OnsetSeconds - times[later - 1] <= times[later] - marker.OnsetSeconds ? later - 1 : later;
                return new Mark(row, marker.Label, marker.Value is -1 or -2 ? marker.Value : 1);
            })
            .DistinctBy(mark => (mark.Row, mark.Label));
    }

    private static IEnumerable<(int Row, int Column, double Value)> Entries(
        MatValue? matrix,
        int rows,
        List<string> notices
    )
    {
        var (height, width, entries) = matrix switch
        {
            MatSparse sparse => (sparse.Rows, sparse.Columns, sparse.Entries),
            MatMatrix full => (
                full.Rows,
                full.Columns,
                full.Values.Index()
                    .Where(cell => cell.Item != 0)
                    .Select(cell => (Row: cell.Index % full.Rows, Column: cell.Index / full.Rows, Value: cell.Item))
            ),
            null or MatUnreadable => (0, 0, []),
            _ => (-1, -1, Enumerable.Empty<(int Row, int Column, double Value)>()),
        };
        if (height == rows || height == 0 || width == 0)
        {
            return entries;
        }

        if (width == rows)
        {
            return entries.Select(entry => (entry.Column, entry.Row, entry.Value));
        }

        notices.Add(
            height < 0
                ? "The variable s is broken and was skipped."
                : $"The stimulus matrix s has {height} rows for {rows} samples. Both were assumed to start together, and marks past the last sample were skipped."
        );
        return entries;
    }

    private static List<Marker> Joined(List<Mark> marks, double[] times, List<string> notices)
    {
        var all = marks.ToHashSet();
        var markers = new List<Marker>();
        foreach (var start in marks.Where(mark => !all.Contains(mark with { Row = mark.Row - 1 })))
        {
            var rows = Enumerable
                .Range(start.Row, times.Length - start.Row)
                .TakeWhile(row => all.Contains(start with { Row = row }))
                .ToArray();
            if (rows.Length < LeastHeldSamples)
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

    private static Marker[]? Exact(MatValue? extras) =>
        extras?["markers"]?.Numbers is { Columns: 3 } table
        && extras["markerLabels"]?.Texts is { } labels
        && labels.Length == table.Rows
        && table.Values.All(double.IsFinite)
            ?
            [
                .. labels.Select(
                    (label, row) => new Marker(table[row, 0], Math.Max(0, table[row, 1]), label, table[row, 2])
                ),
            ]
            : null;

    public readonly record struct Mark(int Row, string Label, double Value);
}
