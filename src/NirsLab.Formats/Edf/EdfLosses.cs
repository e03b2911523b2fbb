namespace NirsLab.Formats.Edf;

/// <summary>Writes the notices of what is lost or changed when a recording is written as EDF.</summary>
internal static class EdfLosses
{
    private const double MinReportedSeconds = 1e-6;

    public static IEnumerable<string> OfStream(StreamInfo info, EdfGrid grid, EdfScale[] scales, bool hasMissing)
    {
        var (channel, scale) = info.Channels.Zip(scales).MaxBy(column => column.Second.Step);
        yield return $"EDF holds 16 bits a value, so those of \"{info.Name}\" are rounded by up to "
            + $"{scale.Step / 2:G2} {channel.Unit} (in {channel.Name}).";

        if (hasMissing)
        {
            yield return $"EDF has no NaN. NirsLab reads the missing values of \"{info.Name}\" back as missing; "
                + "other programs show the channel's lowest value.";
        }

        if (grid.ShiftSeconds > MinReportedSeconds)
        {
            yield return "EDF spaces samples evenly, "
                + $"which moves those of \"{info.Name}\" by up to {grid.ShiftSeconds * 1000:0.###} ms.";
        }

        if (Math.Abs(grid.Note.StartSeconds) > MinReportedSeconds)
        {
            yield return "EDF starts all signals together, "
                + $"so other programs show \"{info.Name}\" shifted by {-grid.Note.StartSeconds * 1000:0.###} ms.";
        }
    }

    public static IEnumerable<string> OfTiming(double driftSeconds, IReadOnlyList<Marker> fills, bool isDiscontinuous)
    {
        if (driftSeconds > MinReportedSeconds)
        {
            yield return "EDF cannot state the rate exactly, "
                + $"so in other programs the samples drift by up to {driftSeconds * 1000:0.###} ms by the end.";
        }

        if (fills.Count > 0)
        {
            var labels = StreamNotices.List(fills.Select(fill => $"\"{fill.Label}\"").Distinct());
            yield return "Gaps and unfinished records are filled with the nearest earlier value and annotated "
                + $"{labels}. NirsLab leaves the filling out when it reads the file.";
        }

        if (isDiscontinuous)
        {
            yield return "The gaps are too long to fill, so the file is EDF+D. "
                + "Programs that ignore this, such as MNE, close the gaps and so misplace later markers.";
        }
    }

    public static IEnumerable<string> OfDescription(
        Recording recording,
        IReadOnlyList<Channel> channels,
        IReadOnlyList<EdfSignal> signals
    )
    {
        if (recording.Montage is { Sources.Count: > 0 } or { Electrodes.Count: > 0 } or { AssumedDistanceMm: not null })
        {
            yield return "EDF holds no positions or distances of optodes and electrodes, so they were left out.";
        }

        var texts = new List<(string Ours, string Written)>();
        foreach (var (channel, signal) in channels.Zip(signals))
        {
            texts.Add((channel.Name, signal.Label));
            texts.Add((channel.Unit.Replace('µ', 'u'), signal.Unit));
        }

        texts.AddRange(recording.Markers.Select(marker => (marker.Label, EdfAnnotationEncoder.Label(marker.Label))));
        var changed = texts
            .Where(text => text.Ours != text.Written)
            .Select(text => $"\"{text.Written}\"")
            .Distinct()
            .ToList();
        if (changed.Count > 0)
        {
            yield return $"Labels and units that EDF cannot hold were changed to {StreamNotices.List(changed)}.";
        }

        if (recording.Markers.Any(marker => marker.Value != 1))
        {
            yield return "EDF holds no amplitude for a marker, so those were left out.";
        }
    }
}
