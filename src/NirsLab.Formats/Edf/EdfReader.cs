namespace NirsLab.Formats.Edf;

/// <summary>Reads EDF, BDF and their plus forms. The samples stay on disk.</summary>
internal static class EdfReader
{
    public static Recording Read(string path)
    {
        var source = new SampleFile(path);
        var notices = new List<string>();
        using var file = source.Open();
        var header = EdfHeader.Read(file, notices);
        var annotations = EdfAnnotations.Read(file, header, notices);
        var markers = annotations.Markers.ToList();
        var columns = new List<Column>();
        var electrodes = new ElectrodeChannels();
        var keys = new HashSet<object>();
        foreach (var signal in header.Signals.Where(signal => !signal.IsAnnotations && signal.SamplesPerRecord > 0))
        {
            var note = NoteOf(signal, header);
            if (
                note is null
                && StatusChannel.IsOne(signal)
                && StatusChannel.Markers(source, header, annotations, signal, notices) is { } triggers
            )
            {
                markers.AddRange(triggers);
                continue;
            }

            var channel = Describe(signal, note, electrodes, notices);
            var isRepeat =
                channel.Channel.Key is OpticalKey
                && !keys.Add((note, channel.Kind, signal.SamplesPerRecord, channel.Channel.Key));
            columns.Add(
                new Column(signal, note, isRepeat ? ElectrodeChannels.Aux(signal.Label, signal.Unit) : channel)
            );
        }

        var groups = columns
            .GroupBy(column => (column.Note, column.Scaled.Kind, column.Signal.SamplesPerRecord))
            .OrderBy(group => ScaledChannel.Rank(group.Key.Kind))
            .ThenBy(group => group.Key.Note?.Number)
            .ThenByDescending(group => group.Count())
            .Select(group =>
                (
                    Columns: group.ToList(),
                    group.Key.Kind,
                    Axis: new EdfTimeAxis(header, annotations, group.Key.SamplesPerRecord, group.Key.Note)
                )
            )
            .Where(group => group.Axis.Runs().Any())
            .ToList();
        if (groups.Count == 0)
        {
            throw new InputException("It holds no signal, at most markers. Export it again with its channels.");
        }

        var first = groups[0].Axis.Runs().First();
        var origin = groups[0].Axis.TimeOf(first.Record, first.First);
        var names = UniqueNames.Of(
            groups.Select(group =>
                group.Kind switch
                {
                    StreamKind.Eeg => "EEG",
                    StreamKind.Aux => "Aux",
                    _ => "fNIRS",
                }
            )
        );
        var streams = groups
            .Select(
                (group, index) =>
                {
                    var samples = new EdfSamples(
                        source,
                        header,
                        [.. group.Columns.Select(column => (column.Signal, column.Scaled.Factor))],
                        group.Columns[0].Note is not null
                    );
                    var info = new StreamInfo(
                        names[index],
                        group.Kind,
                        group.Axis.RateHz,
                        ScaledChannel.Unique([.. group.Columns.Select(column => column.Scaled)])
                    );
                    var times = group.Axis.Times(origin);
                    return new RecordedStream(info, times, () => samples.Blocks(group.Axis.Runs(), times));
                }
            )
            .ToList();

        if (streams[0].Info.IsOptical)
        {
            notices.Add("EDF holds no optode positions, so concentrations need a source-detector distance from you.");
        }

        var fills = columns.Select(column => column.Note?.FillLabel).ToHashSet();
        var events = markers
            .Where(marker => !fills.Contains(marker.Label))
            .Select(marker => marker with { OnsetSeconds = Math.Round(marker.OnsetSeconds - origin, 9) + 0.0 });
        return new Recording(streams, Montage.Empty, [.. events.OrderBy(marker => marker.OnsetSeconds)])
        {
            Notices = [.. notices, .. electrodes.Notices],
            StartedUtc = header.Started?.AddTicks(
                (long)Math.Round(Math.Clamp(annotations.FirstSeconds + origin, -1e10, 1e10) * TimeSpan.TicksPerSecond)
            ),
        };
    }

    /// <summary>Another program may resample a file and copy its notes, so one counts only while it agrees with the header.</summary>
    private static EdfStreamNote? NoteOf(EdfSignal signal, EdfHeader header) =>
        EdfStreamNote.Parse(signal.Transducer) is { } note
        && header.BytesPerSample == 2
        && signal.Scale?.DigitalLow > EdfScale.Missing
        && Math.Abs((note.RateHz * header.RecordSeconds) - signal.SamplesPerRecord) < 1
        && Math.Abs(note.StartSeconds) * note.RateHz <= 1
            ? note
            : null;

    private static ScaledChannel Describe(
        EdfSignal signal,
        EdfStreamNote? note,
        ElectrodeChannels electrodes,
        List<string> notices
    )
    {
        if (signal.Scale is null)
        {
            notices.Add(
                $"The header gives no usable range for {signal.Label}, so it is an aux channel with the stored integers."
            );
            return ElectrodeChannels.Aux(signal.Label, "");
        }

        return (note?.Kind, ScaledChannel.OpticalKeyOf(signal.Label)) switch
        {
            (StreamKind.Aux, _) => ElectrodeChannels.Aux(signal.Label, signal.Unit),
            (StreamKind.Eeg, _) when ElectrodeChannels.MicrovoltsPer(signal.Unit) is { } factor => new ScaledChannel(
                StreamKind.Eeg,
                new Channel(new LabelKey(signal.Label), Units.Microvolt),
                factor
            ),
            (var kind, { } key) => ScaledChannel.Optical(key, signal.Unit, kind == StreamKind.OpticalDensity, notices),
            (null, _) when !StatusChannel.IsOne(signal) => electrodes.Classify(signal.Label, signal.Unit),
            _ => ElectrodeChannels.Aux(signal.Label, signal.Unit),
        };
    }

    private sealed record Column(EdfSignal Signal, EdfStreamNote? Note, ScaledChannel Scaled);
}
