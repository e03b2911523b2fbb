namespace NirsLab.Formats.Snirf;

/// <summary>Reads auxiliary inputs into one stream per time base, on the file's own time axis.</summary>
internal sealed class AuxReader(SnirfContext context, RecordedStream main)
{
    // An aux input is taken to span the recording if its length is within these shares of the recording's.
    private const double MinSpanShare = 0.5;
    private const double MaxSpanShare = 2;

    // Every channel of an EEG cap repeats the same times, which are worked out and kept only once.
    private readonly List<(double[] Stored, int Rows, TimeAxis Axis)> _knownAxes = [];

    /// <summary>Reads every aux group, and skips a broken one with a notice.</summary>
    /// <param name="taggedStreams">The original streams of the inputs, if NirsLab wrote the file.</param>
    public IReadOnlyList<RecordedStream> Read(IReadOnlyList<StreamsTag.Other>? taggedStreams)
    {
        var streamOfGroup = (taggedStreams ?? [])
            .SelectMany((stream, index) => Enumerable.Repeat(index, stream.Channels))
            .ToArray();
        var inputs = new List<(int WrittenIndex, Input Input)>();
        foreach (var (index, name) in context.Nirs.Indexed("aux").Index())
        {
            var input = context.Optional(name, () => ReadInput(context.Nirs.Group(name)!));
            if (input is not null)
            {
                inputs.Add((streamOfGroup.ElementAtOrDefault(index), input));
            }
        }

        var groups = inputs.GroupBy(entry => (entry.WrittenIndex, entry.Input.Axis), entry => entry.Input).ToList();
        string DefaultName(int index) => groups.Count == 1 ? "Aux" : $"Aux {index + 1}";
        var names = UniqueNames.Of(
            groups.Select((group, index) => taggedStreams?[group.Key.WrittenIndex].Name ?? DefaultName(index))
        );

        var streams = new List<RecordedStream>();
        foreach (var (group, name) in groups.Zip(names))
        {
            var kind = taggedStreams?[group.Key.WrittenIndex].IsEeg == true ? StreamKind.Eeg : StreamKind.Aux;
            streams.Add(ToStream([.. group], name, kind, group.Key.Axis));
        }

        return streams;
    }

    private static RecordedStream ToStream(Input[] inputs, string name, StreamKind kind, TimeAxis axis)
    {
        var channels = inputs.SelectMany(input => input.Channels).ToArray();
        var labels = UniqueNames.Of(channels.Select(channel => channel.Name));
        var relabelled = channels.Zip(labels, (channel, label) => channel with { Key = new LabelKey(label) });
        var info = new StreamInfo(name, kind, axis.RateHz, [.. relabelled]);
        var signal = Hdf5Rows.Beside([.. inputs.Select(input => input.Signal)], axis.Seconds.Length);
        return signal.ToStream(info, axis.Seconds);
    }

    private bool IsTransposed(Hdf5Rows signal, double[] times)
    {
        // Two times may be the start and the spacing, and then do not tell the number of samples.
        if (times.Length == 2)
        {
            return signal.Rows < signal.Columns && (context.IsTransposed || signal.Rows == 1);
        }

        return signal.Rows != times.Length && signal.Columns == times.Length;
    }

    private Input? ReadInput(Hdf5Group group)
    {
        if (group.Signal("dataTimeSeries") is not { } signal)
        {
            return null;
        }

        var times = group.Numbers("time")?.Values ?? throw new InputException("It has no times.");
        if (IsTransposed(signal, times))
        {
            signal = signal.Transposed();
        }

        var axis = SharedAxis(times, signal.Rows, group.Name);
        var timeOffset = context.Optional($"{group.Name}/timeOffset", () => group.Number("timeOffset"));
        if (timeOffset is not (null or 0))
        {
            context.Notices.Add(
                "An aux timeOffset was not applied: SNIRF defines it against clock time, not against the optical data."
            );
        }

        var label = group.Text("name") is { Length: > 0 } given ? given : group.Name;
        var storedUnit = context.Optional($"{group.Name}/dataUnit", () => group.Text("dataUnit"));
        var unit = SnirfUnits.FromFile(storedUnit) ?? Units.Arbitrary;
        var channels = new Channel[signal.Columns];
        for (var column = 0; column < channels.Length; column++)
        {
            var columnLabel = channels.Length == 1 ? label : $"{label} {column + 1}";
            channels[column] = new Channel(new LabelKey(columnLabel), unit);
        }

        // Gowerlabs stores one column of flags for each optical channel.
        if (label == "saturationFlags" && signal.Columns == main.Info.Channels.Count)
        {
            var flags = signal.ToStream(main.Info, axis.Seconds);
            if (StreamNotices.ChannelsWhere(flags, flag => flag != 0) is { } saturated)
            {
                context.Notices.Add($"The instrument flagged saturation in {saturated}. The values are unchanged.");
            }
        }

        return new Input(signal, axis, channels);
    }

    private TimeAxis SharedAxis(double[] times, int rows, string groupName)
    {
        if (_knownAxes.Find(known => known.Rows == rows && known.Stored.SequenceEqual(times)).Axis is { } same)
        {
            return same;
        }

        var axis = ReadAxis(times, rows, groupName);
        axis = _knownAxes.Find(known => known.Axis.Seconds.SequenceEqual(axis.Seconds)).Axis ?? axis;
        _knownAxes.Add((times, rows, axis));
        return axis;
    }

    private TimeAxis ReadAxis(double[] times, int rows, string groupName)
    {
        var axis = TimeAxis.From(times, rows, context.TimeUnitsPerSecond, groupName, context.Notices);

        // Gowerlabs labels its files ms, but stamps the motion sensors in seconds.
        var mainSeconds = main.TimesSeconds.Length / main.Info.RateHz;
        var spanShareIfSeconds = axis.Seconds.Length / axis.RateHz * context.TimeUnitsPerSecond / mainSeconds;
        if (context.TimeUnitsPerSecond == 1 || spanShareIfSeconds is < MinSpanShare or > MaxSpanShare)
        {
            return axis;
        }

        context.Notices.Add(
            "Some aux times span the recording only as seconds, and were read so despite the file's time unit."
        );
        return TimeAxis.From(times, rows, unitsPerSecond: 1, groupName, context.Notices);
    }

    /// <summary>An input is one aux group, with a channel for each of its columns.</summary>
    private sealed record Input(Hdf5Rows Signal, TimeAxis Axis, Channel[] Channels);
}
