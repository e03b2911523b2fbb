namespace NirsLab.Formats.Snirf;

/// <summary>Reads a SNIRF file's stimulus tables as markers.</summary>
internal static class StimulusReader
{
    // The standard columns are the onset, the duration and the amplitude.
    private const int StandardColumns = 3;

    /// <summary>
    /// Returns the markers in order of onset and then of label, so that the order of the file's groups makes no
    /// difference.
    /// </summary>
    public static IReadOnlyList<Marker> Read(SnirfContext context, double originSeconds, double endSeconds)
    {
        var markers = new List<Marker>();
        foreach (var name in context.Nirs.Indexed("stim"))
        {
            // Homer3 writes a table twice, as stim1 and stim01. A repeat within one table is two events.
            var earlier = markers.ToHashSet();
            var events = context.Optional(name, () => ReadTable(context.Nirs.Group(name)!, context, originSeconds))
                ?? [];
            if (events.RemoveAll(earlier.Contains) > 0)
            {
                context.Notices.Add("Events that the file lists in two stimulus tables were read once.");
            }

            markers.AddRange(events);
        }

        var outside = markers.Count(marker => marker.OnsetSeconds < 0 || marker.OnsetSeconds > endSeconds);
        if (outside > 0)
        {
            context.Notices.Add(
                $"Markers that start before the first sample or after the last were kept: {outside} of {markers.Count}."
            );
        }

        return
        [
            .. markers.OrderBy(marker => marker.OnsetSeconds).ThenBy(marker => marker.Label, StringComparer.Ordinal),
        ];
    }

    private static List<Marker> ReadTable(Hdf5Group group, SnirfContext context, double originSeconds)
    {
        if (group.Numbers("data") is not { } table)
        {
            return [];
        }

        var label = group.Text("name") ?? group.Name;
        if (table.IsVector && table.Rows > StandardColumns)
        {
            context.Notices.Add(
                $"The stimulus table \"{label}\" is a flat list of {table.Rows} values, and was read as one event."
            );
        }

        var hasEventsAsColumns = table.Rows == StandardColumns && (table.Columns == 1 || context.IsTransposed);
        if (table.IsVector || hasEventsAsColumns)
        {
            table = table.Transposed();
        }

        var markers = new List<Marker>();
        for (var row = 0; row < table.Rows; row++)
        {
            var onsetSeconds = table[row, 0] - originSeconds;
            var durationSeconds = table.Columns > 1 ? table[row, 1] : 0;
            var value = table.Columns > 2 ? table[row, 2] : 1;
            if (!double.IsFinite(onsetSeconds))
            {
                context.Notices.Add($"Events of \"{label}\" that have no onset were skipped.");
                continue;
            }

            if (!double.IsFinite(durationSeconds) || durationSeconds < 0)
            {
                context.Notices.Add($"Events of \"{label}\" that have no valid duration were given 0 s.");
                durationSeconds = 0;
            }

            if (!double.IsFinite(value))
            {
                context.Notices.Add($"Events of \"{label}\" that have no amplitude were given 1.");
                value = 1;
            }

            markers.Add(new Marker(onsetSeconds, durationSeconds, label, value));
        }

        return markers;
    }
}
