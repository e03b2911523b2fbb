namespace NirsLab.Formats.Edf;

/// <summary>
/// Writes all streams to one EDF+ file. A first pass over the samples finds their ranges, and a second writes the
/// records.
/// </summary>
internal static class EdfWriter
{
    // Most programs read EDF+D as if it had no gaps, so gaps are filled unless that would swell the file by this much.
    private const long MaxFillBytes = 1 << 28;
    private const double TypicalAnnotationBytes = 32;
    private const double MinRateHz = 1e-6;
    private const double MaxSeconds = 4e8;

    // A start after this year stays outside the header's range of years, whatever offset within MaxSeconds is added.
    private const int MaxStartYear = 2200;

    // A sample goes to the nearest slot, so it may come just under half a period before the first slot.
    private const double MaxLeadPeriods = 0.499;

    public static IReadOnlyList<string> Write(Recording recording, Stream output)
    {
        var streams = WritableStreams(recording);
        var originSeconds = OriginSeconds(streams);
        EdfGrid[] grids = [.. streams.Select((stream, index) => EdfGrid.For(stream, index + 1, originSeconds))];
        var plan = EdfRecordPlan.For(grids, [.. streams.Select(stream => stream.Info.Channels.Count)]);
        var hasMissing = new bool[streams.Count];
        var scales = new EdfScale[streams.Count][];
        foreach (var (index, stream) in streams.Index())
        {
            scales[index] = EdfStreamEncoder.Scales(stream, out hasMissing[index]);
        }

        var signals = Signals(streams, grids, plan, scales);

        var spannedRecords = plan.RecordCount(grids);
        var records = OccupiedRecords(grids, plan);
        var samplesPerRecord = signals.Sum(signal => (long)signal.SamplesPerRecord);
        var recordBytes = TypicalAnnotationBytes + (EdfHeader.EdfSampleBytes * samplesPerRecord);
        var isDiscontinuous = (spannedRecords - records.Count) * recordBytes > MaxFillBytes;
        if (!isDiscontinuous)
        {
            records = [.. Enumerable.Range(0, (int)spannedRecords).Select(record => (long)record)];
        }

        // The header's start has whole seconds, and the annotations carry the fraction.
        var started = StartTime(recording, originSeconds);
        var fractionSeconds = (decimal)((started?.Ticks ?? 0) % TimeSpan.TicksPerSecond) / TimeSpan.TicksPerSecond;
        var fills = FillMarkers(grids, plan, spannedRecords);
        var events = recording.Markers.Select(marker =>
            marker with
            {
                OnsetSeconds = marker.OnsetSeconds - originSeconds,
            }
        );
        var annotations = new EdfAnnotationEncoder(
            [.. fills, .. events],
            fractionSeconds,
            records.Count,
            spannedRecords * plan.Seconds
        );
        var annotationSignal = new EdfSignal(
            Number: 0,
            "EDF Annotations",
            Transducer: "",
            Unit: "",
            annotations.SamplesPerRecord,
            Offset: 0,
            new EdfScale(-1, 1, short.MinValue, short.MaxValue)
        );
        var header = EdfHeaderEncoder.Encode(
            recording.SubjectCode,
            started,
            isDiscontinuous,
            records.Count,
            plan,
            [.. signals, annotationSignal]
        );
        output.Write(header);

        var encoders = streams
            .Select((stream, index) => new EdfStreamEncoder(stream, grids[index], plan.Samples[index], scales[index]))
            .ToList();
        try
        {
            foreach (var record in records)
            {
                foreach (var encoder in encoders)
                {
                    output.Write(encoder.Encode(record));
                }

                output.Write(annotations.Encode(record * plan.Seconds));
            }
        }
        finally
        {
            foreach (var encoder in encoders)
            {
                encoder.Dispose();
            }
        }

        return
        [
            .. streams.SelectMany(
                (stream, index) => EdfLosses.OfStream(stream.Info, grids[index], scales[index], hasMissing[index])
            ),
            .. EdfLosses.OfTiming(spannedRecords * (double)plan.Seconds * plan.RateError, fills, isDiscontinuous),
            .. EdfLosses.OfDescription(recording, [.. streams.SelectMany(stream => stream.Info.Channels)], signals),
        ];
    }

    /// <summary>Returns when the recording's file would start, on the recording's clock.</summary>
    public static double StartSeconds(Recording recording) => OriginSeconds(WritableStreams(recording));

    /// <summary>
    /// Returns the date and time of the file's start, or null if it is unknown or the header cannot hold it.
    /// </summary>
    private static DateTime? StartTime(Recording recording, double originSeconds)
    {
        if (recording.StartedUtc is not { Year: > StartTimes.MinYear and < MaxStartYear } recordingStart)
        {
            return null;
        }

        var start = recordingStart.AddSeconds(originSeconds);
        return start.Year is >= EdfStart.MinShortYear and <= EdfStart.MaxShortYear ? start : null;
    }

    /// <summary>Returns an annotation for each range of slots that holds no real sample.</summary>
    private static List<Marker> FillMarkers(EdfGrid[] grids, EdfRecordPlan plan, long recordCount)
    {
        var fills = new List<Marker>();
        foreach (var (grid, samplesPerRecord) in grids.Zip(plan.Samples))
        {
            double Seconds(long slots) => slots * (double)plan.Seconds / samplesPerRecord;

            foreach (var (start, end) in grid.Fills(recordCount * samplesPerRecord))
            {
                fills.Add(new Marker(Seconds(start), Seconds(end - start), grid.Note.FillLabel));
            }
        }

        return fills;
    }

    private static List<RecordedStream> WritableStreams(Recording recording)
    {
        var streams = recording
            .Streams.Where(stream => stream.TimesSeconds.Length > 0 && stream.Info.Channels.Count > 0)
            .OrderBy(stream => ScaledChannel.Rank(stream.Info.Kind))
            .ToList();
        if (streams.Count == 0)
        {
            throw new InputException("EDF needs samples, and this recording has none.");
        }

        var times = streams
            .SelectMany(stream => new[] { stream.TimesSeconds[0], stream.TimesSeconds[^1] })
            .Concat(recording.Markers.SelectMany(marker => new[] { marker.OnsetSeconds, marker.DurationSeconds }));
        var ratesFit = streams.All(stream => stream.Info.RateHz is > MinRateHz and < EdfGrid.MaxRateHz);
        var timesFit = times.All(seconds => Math.Abs(seconds) < MaxSeconds);
        if (!ratesFit || !timesFit)
        {
            throw new InputException("It has a rate or a time beyond what EDF can hold. Choose another format.");
        }

        return streams;
    }

    /// <summary>
    /// Returns the file's start, which is on the main stream's grid and early enough that every stream's first sample
    /// has a slot.
    /// </summary>
    private static double OriginSeconds(List<RecordedStream> streams)
    {
        var first = streams[0].TimesSeconds[0];
        var rateHz = streams[0].Info.RateHz;
        var leadSeconds = streams.Max(stream => first - stream.TimesSeconds[0] - (MaxLeadPeriods / stream.Info.RateHz));
        return first - (Math.Ceiling(Math.Max(0, leadSeconds) * rateHz) / rateHz);
    }

    private static List<EdfSignal> Signals(
        List<RecordedStream> streams,
        EdfGrid[] grids,
        EdfRecordPlan plan,
        EdfScale[][] scales
    )
    {
        var labels = EdfHeaderEncoder.Labels(streams.SelectMany(stream => stream.Info.Channels));

        var signals = new List<EdfSignal>();
        foreach (var (index, stream) in streams.Index())
        {
            var note = grids[index].Note.ToString();
            foreach (var (channel, scale) in stream.Info.Channels.Zip(scales[index]))
            {
                var label = labels[signals.Count];
                var unit = EdfHeaderEncoder.Unit(channel.Unit);
                signals.Add(new EdfSignal(signals.Count + 1, label, note, unit, plan.Samples[index], Offset: 0, scale));
            }
        }

        return signals;
    }

    /// <summary>Returns the numbers of the first record and of every record that holds a sample, in order.</summary>
    private static List<long> OccupiedRecords(EdfGrid[] grids, EdfRecordPlan plan)
    {
        List<long> records = [0];
        var ranges = grids.SelectMany(
            (grid, index) =>
                grid.Spans.Select(span => (span.Start / plan.Samples[index], (span.End - 1) / plan.Samples[index]))
        );
        foreach (var (first, last) in ranges.Order())
        {
            for (var record = Math.Max(first, records[^1] + 1); record <= last; record++)
            {
                records.Add(record);
            }
        }

        return records;
    }
}
