namespace NirsLab.Formats.Edf;

/// <summary>Reads EDF, EDF+, BDF and BDF+ files. The samples stay on disk.</summary>
internal static class EdfReader
{
    // This bound keeps a damaged time stamp from moving the start beyond the dates that exist.
    private const double MaxStartOffsetSeconds = 1e10;

    public static Recording Read(string path)
    {
        var sampleFile = new SampleFile(path);
        var notices = new List<string>();
        using var file = sampleFile.Open();
        var header = EdfHeader.Read(file, notices);
        var annotations = EdfAnnotations.Read(file, header, notices);
        var markers = annotations.Markers.ToList();
        var columns = new List<Column>();
        var electrodes = new ElectrodeChannels();
        var opticalKeys = new HashSet<(EdfStreamNote?, StreamKind, int, ChannelKey)>();
        foreach (var signal in header.Signals.Where(signal => signal.HasSamples))
        {
            var note = NoteOf(signal, header);
            var mayHoldTriggers = note is null && StatusChannel.IsStatus(signal);
            if (
                mayHoldTriggers
                && StatusChannel.Markers(sampleFile, header, annotations, signal, notices) is { } triggers
            )
            {
                markers.AddRange(triggers);
                continue;
            }

            // An optical channel that repeats within its stream becomes an aux input.
            var scaled = Describe(signal, note, electrodes, notices);
            var key = scaled.Channel.Key;
            if (key is OpticalKey && !opticalKeys.Add((note, scaled.Kind, signal.SamplesPerRecord, key)))
            {
                scaled = ElectrodeChannels.Aux(signal.Label, signal.Unit);
            }

            columns.Add(new Column(signal, note, scaled));
        }

        var groups = GroupIntoStreams(columns, header, annotations);
        if (groups.Count == 0)
        {
            throw new InputException("It holds no signal, at most markers. Export it again with its channels.");
        }

        var firstRange = groups[0].Axis.Ranges().First();
        var originSeconds = groups[0].Axis.TimeOf(firstRange.Record, firstRange.First);
        var names = UniqueNames.Of(groups.Select(group => StreamName(group.Kind)));
        var streams = groups
            .Zip(names, (group, name) => ToStream(group, name, sampleFile, header, originSeconds))
            .ToList();
        if (streams[0].Info.IsOptical)
        {
            notices.Add("EDF holds no optode positions, so concentrations need a source-detector distance from you.");
        }

        var fillLabels = columns.Select(column => column.Note?.FillLabel).ToHashSet();
        Marker FromOrigin(Marker marker) =>
            marker with
            {
                OnsetSeconds = SampleTimes.RoundToNanosecond(marker.OnsetSeconds - originSeconds),
            };
        var events = markers.Where(marker => !fillLabels.Contains(marker.Label)).Select(FromOrigin);

        var startOffsetSeconds = Math.Clamp(
            annotations.FirstSeconds + originSeconds,
            -MaxStartOffsetSeconds,
            MaxStartOffsetSeconds
        );
        return new Recording(streams, Montage.Empty, [.. events.OrderBy(marker => marker.OnsetSeconds)])
        {
            Notices = [.. notices, .. electrodes.Notices],
            StartedUtc = header.Started?.AddTicks((long)Math.Round(startOffsetSeconds * TimeSpan.TicksPerSecond)),
        };
    }

    /// <summary>
    /// Groups the columns by kind and rate, with the main stream first. Drops groups that hold only padding.
    /// </summary>
    private static List<ColumnGroup> GroupIntoStreams(
        List<Column> columns,
        EdfHeader header,
        EdfAnnotations annotations
    )
    {
        var ordered = columns
            .GroupBy(column => (column.Note, column.Scaled.Kind, column.Signal.SamplesPerRecord))
            .OrderBy(group => ScaledChannel.Rank(group.Key.Kind))
            .ThenBy(group => group.Key.Note?.Number)
            .ThenByDescending(group => group.Count());
        var groups = new List<ColumnGroup>();
        foreach (var group in ordered)
        {
            var axis = new EdfTimeAxis(header, annotations, group.Key.SamplesPerRecord, group.Key.Note);
            if (axis.Ranges().Any())
            {
                groups.Add(new ColumnGroup([.. group], group.Key.Kind, axis));
            }
        }

        return groups;
    }

    private static string StreamName(StreamKind kind) =>
        kind switch
        {
            StreamKind.Eeg => "EEG",
            StreamKind.Aux => "Aux",
            _ => "fNIRS",
        };

    private static RecordedStream ToStream(
        ColumnGroup group,
        string name,
        SampleFile sampleFile,
        EdfHeader header,
        double originSeconds
    )
    {
        var signals = group.Columns.Select(column => (column.Signal, column.Scaled.Factor)).ToList();
        var samples = new EdfSamples(sampleFile, header, signals, HasMissing: group.Columns[0].Note is not null);
        var channels = ScaledChannel.WithUniqueLabels(group.Columns.Select(column => column.Scaled));
        var info = new StreamInfo(name, group.Kind, group.Axis.RateHz, channels);
        var times = group.Axis.Times(originSeconds);
        return new RecordedStream(info, times, () => samples.Blocks(group.Axis.Ranges(), times));
    }

    /// <summary>
    /// Returns the note that NirsLab wrote on a signal, if any. Another program may resample a file and copy its notes,
    /// so a note is used only if it agrees with the header.
    /// </summary>
    private static EdfStreamNote? NoteOf(EdfSignal signal, EdfHeader header)
    {
        if (EdfStreamNote.Parse(signal.Transducer) is not { } note)
        {
            return null;
        }

        var hasOurScale =
            header.BytesPerSample == EdfHeader.EdfSampleBytes && signal.Scale?.DigitalLow > EdfScale.Missing;
        var hasSameRate = Math.Abs((note.RateHz * header.RecordSeconds) - signal.SamplesPerRecord) < 1;
        var startsWithinPeriod = Math.Abs(note.StartSeconds) * note.RateHz <= 1;
        return hasOurScale && hasSameRate && startsWithinPeriod ? note : null;
    }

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
                $"The header gives no usable range for {signal.Label}, "
                    + "so it is an aux channel with the stored integers."
            );
            return ElectrodeChannels.Aux(signal.Label, "");
        }

        if (note?.Kind == StreamKind.Aux)
        {
            return ElectrodeChannels.Aux(signal.Label, signal.Unit);
        }

        if (note?.Kind == StreamKind.Eeg && ElectrodeChannels.MicrovoltsPer(signal.Unit) is { } factor)
        {
            var channel = new Channel(new LabelKey(signal.Label), Units.Microvolt);
            return new ScaledChannel(StreamKind.Eeg, channel, factor);
        }

        if (ScaledChannel.OpticalKeyOf(signal.Label) is { } key)
        {
            return ScaledChannel.Optical(key, signal.Unit, note?.Kind == StreamKind.OpticalDensity, notices);
        }

        var mayBeElectrode = note is null && !StatusChannel.IsStatus(signal);
        return mayBeElectrode
            ? electrodes.Classify(signal.Label, signal.Unit)
            : ElectrodeChannels.Aux(signal.Label, signal.Unit);
    }

    /// <summary>Pairs a signal with the channel that it becomes.</summary>
    private sealed record Column(EdfSignal Signal, EdfStreamNote? Note, ScaledChannel Scaled);

    /// <summary>Holds the columns that form one stream.</summary>
    private sealed record ColumnGroup(List<Column> Columns, StreamKind Kind, EdfTimeAxis Axis);
}
