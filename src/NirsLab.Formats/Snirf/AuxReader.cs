namespace NirsLab.Formats.Snirf;

/// <summary>Reads auxiliary inputs into one stream per time base, on the file's own time axis.</summary>
internal static class AuxReader
{
    public static IReadOnlyList<RecordedStream> Read(SnirfContext context, RecordedStream main)
    {
        var timeBases = new List<List<RecordedStream>>();
        foreach (var name in context.Nirs.Indexed("aux"))
        {
            if (context.Optional(name, () => ReadInput(context.Nirs.Group(name)!, context, main)) is not { } input)
            {
                continue;
            }

            if (timeBases.Find(inputs => inputs[0].Samples.TimesSeconds.SequenceEqual(input.Samples.TimesSeconds)) is { } shared)
            {
                shared.Add(input);
            }
            else
            {
                timeBases.Add([input]);
            }
        }

        return [.. timeBases.Select((inputs, index) => Named(StreamColumns.Combine(inputs), timeBases.Count == 1 ? "Aux" : $"Aux {index + 1}"))];
    }

    private static RecordedStream Named(RecordedStream stream, string name)
    {
        var labels = UniqueNames.Of(stream.Info.Channels.Select(channel => channel.Name));
        Channel[] channels = [.. stream.Info.Channels.Zip(labels, (channel, label) => channel with { Key = new LabelKey(label) })];
        return stream with { Info = stream.Info with { Name = name, Channels = channels } };
    }

    private static RecordedStream? ReadInput(Hdf5Group group, SnirfContext context, RecordedStream main)
    {
        if (group.Numbers("dataTimeSeries") is not { } table)
        {
            return null;
        }

        var times = group.Numbers("time")?.Values ?? throw new InputException("It has no times.");
        var isTransposed = times.Length == 2
            ? table.Rows < table.Columns && (context.IsTransposed || table.Rows == 1)
            : table.Rows != times.Length && table.Columns == times.Length;
        table = isTransposed ? table.Transposed() : table;

        var axis = ReadAxis(times, table.Rows, group.Name, context, main);
        if (context.Optional($"{group.Name}/timeOffset", () => group.Number("timeOffset")) is not (null or 0))
        {
            context.Notices.Add("An aux timeOffset was not applied: SNIRF defines it against clock time, not against the optical data.");
        }

        var label = group.Text("name") is { Length: > 0 } given ? given : group.Name;
        var unit = SnirfUnits.FromFile(context.Optional($"{group.Name}/dataUnit", () => group.Text("dataUnit"))) ?? Units.Arbitrary;
        var columns = Enumerable.Range(0, table.Columns).ToArray();
        Channel[] channels = [.. columns.Select(column => new Channel(new LabelKey(table.Columns == 1 ? label : $"{label} {column + 1}"), unit))];
        var samples = new SampleBlock(axis.Seconds, table.Take(axis.Seconds.Length, columns), table.Columns);

        // Gowerlabs stores one column of flags for each optical channel.
        if (label == "saturationFlags" && table.Columns == main.Info.Channels.Count
            && StreamNotices.ChannelsWhere(samples, flag => flag != 0, main.Info.Channels) is { } saturated)
        {
            context.Notices.Add($"The instrument flagged saturation in {saturated}. The values are unchanged.");
        }

        return new RecordedStream(new StreamInfo(label, StreamKind.Aux, axis.RateHz, channels), samples);
    }

    private static TimeAxis ReadAxis(double[] times, int rows, string groupName, SnirfContext context, RecordedStream main)
    {
        var axis = TimeAxis.From(times, rows, context.TimeUnitsPerSecond, groupName, context.Notices);

        // Gowerlabs labels its files ms, but stamps the motion sensors in seconds.
        var mainSeconds = main.Samples.SampleCount / main.Info.RateHz;
        var shareIfSeconds = axis.Seconds.Length / axis.RateHz * context.TimeUnitsPerSecond / mainSeconds;
        if (context.TimeUnitsPerSecond == 1 || shareIfSeconds is < 0.5 or > 2)
        {
            return axis;
        }

        context.Notices.Add("Some aux times span the recording only as seconds, and were read so despite the file's time unit.");
        return TimeAxis.From(times, rows, unitsPerSecond: 1, groupName, context.Notices);
    }
}
