namespace NirsLab.Formats.Snirf;

/// <summary>Reads auxiliary inputs into one stream per time base, on the file's own time axis.</summary>
internal sealed class AuxReader(SnirfContext context, RecordedStream main)
{
    // Every channel of an EEG cap repeats the same times, which are worked out and kept only once.
    private readonly List<(double[] Stored, int Rows, TimeAxis Axis)> _axes = [];

    /// <param name="written">The streams that the inputs were written from, if we wrote them.</param>
    public IReadOnlyList<RecordedStream> Read(IReadOnlyList<StreamsTag.Other>? written)
    {
        int[] origins = [.. written?.SelectMany((stream, index) => Enumerable.Repeat(index, stream.Channels)) ?? []];
        var groups = context
            .Nirs.Indexed("aux")
            .Select(
                (name, index) =>
                    (
                        Input: context.Optional(name, () => ReadInput(context.Nirs.Group(name)!)),
                        Origin: origins.ElementAtOrDefault(index)
                    )
            )
            .Where(entry => entry.Input is not null)
            .GroupBy(entry => (entry.Origin, entry.Input!.Axis), entry => entry.Input!)
            .ToList();
        var names = UniqueNames.Of(
            groups.Select(
                (inputs, index) => written?[inputs.Key.Origin].Name ?? (groups.Count == 1 ? "Aux" : $"Aux {index + 1}")
            )
        );
        return
        [
            .. groups.Select(
                (inputs, index) =>
                {
                    var axis = inputs.Key.Axis;
                    var kind = written?[inputs.Key.Origin].IsEeg == true ? StreamKind.Eeg : StreamKind.Aux;
                    Channel[] channels = [.. inputs.SelectMany(input => input.Channels)];
                    channels =
                    [
                        .. channels.Zip(UniqueNames.Of(channels.Select(channel => channel.Name)), (channel, label) =>
                            channel with
                            {
                                Key = new LabelKey(label),
                            }
                        ),
                    ];
                    return Hdf5Rows
                        .Beside([.. inputs.Select(input => input.Signal)], axis.Seconds.Length)
                        .ToStream(new StreamInfo(names[index], kind, axis.RateHz, channels), axis.Seconds);
                }
            ),
        ];
    }

    private Input? ReadInput(Hdf5Group group)
    {
        if (group.Signal("dataTimeSeries") is not { } signal)
        {
            return null;
        }

        var times = group.Numbers("time")?.Values ?? throw new InputException("It has no times.");
        var isTransposed =
            times.Length == 2
                ? signal.Rows < signal.Columns && (context.IsTransposed || signal.Rows == 1)
                : signal.Rows != times.Length && signal.Columns == times.Length;
        signal = isTransposed ? signal.Transposed() : signal;

        var axis = SharedAxis(times, signal.Rows, group.Name);
        if (context.Optional($"{group.Name}/timeOffset", () => group.Number("timeOffset")) is not (null or 0))
        {
            context.Notices.Add(
                "An aux timeOffset was not applied: SNIRF defines it against clock time, not against the optical data."
            );
        }

        var label = group.Text("name") is { Length: > 0 } given ? given : group.Name;
        var unit = SnirfUnits.FromFile(context.Optional($"{group.Name}/dataUnit", () => group.Text("dataUnit")))
            ?? Units.Arbitrary;
        Channel[] channels =
        [
            .. Enumerable
                .Range(1, signal.Columns)
                .Select(column => new Channel(new LabelKey(signal.Columns == 1 ? label : $"{label} {column}"), unit)),
        ];

        // Gowerlabs stores one column of flags for each optical channel.
        if (
            label == "saturationFlags"
            && signal.Columns == main.Info.Channels.Count
            && StreamNotices.ChannelsWhere(signal.ToStream(main.Info, axis.Seconds), flag => flag != 0) is { } saturated
        )
        {
            context.Notices.Add($"The instrument flagged saturation in {saturated}. The values are unchanged.");
        }

        return new Input(signal, axis, channels);
    }

    private TimeAxis SharedAxis(double[] times, int rows, string groupName)
    {
        if (_axes.Find(known => known.Rows == rows && known.Stored.SequenceEqual(times)).Axis is { } same)
        {
            return same;
        }

        var axis = ReadAxis(times, rows, groupName);
        axis = _axes.Find(known => known.Axis.Seconds.SequenceEqual(axis.Seconds)).Axis ?? axis;
        _axes.Add((times, rows, axis));
        return axis;
    }

    private TimeAxis ReadAxis(double[] times, int rows, string groupName)
    {
        var axis = TimeAxis.From(times, rows, context.TimeUnitsPerSecond, groupName, context.Notices);

        // Gowerlabs labels its files ms, but stamps the motion sensors in seconds.
        var mainSeconds = main.TimesSeconds.Length / main.Info.RateHz;
        var shareIfSeconds = axis.Seconds.Length / axis.RateHz * context.TimeUnitsPerSecond / mainSeconds;
        if (context.TimeUnitsPerSecond == 1 || shareIfSeconds is < 0.5 or > 2)
        {
            return axis;
        }

        context.Notices.Add(
            "Some aux times span the recording only as seconds, and were read so despite the file's time unit."
        );
        return TimeAxis.From(times, rows, unitsPerSecond: 1, groupName, context.Notices);
    }

    private sealed record Input(Hdf5Rows Signal, TimeAxis Axis, Channel[] Channels);
}
