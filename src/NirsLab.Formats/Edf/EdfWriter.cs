namespace NirsLab.Formats.Edf;

/// <summary>Writes all streams to one EDF+ file, in two passes over their blocks: one for the ranges, one for the records.</summary>
internal static class EdfWriter
{
    // Most programs read EDF+D as if it had no gaps, so gaps are filled unless that would swell the file by this much.
    private const long MostFillBytes = 1 << 28;

    public static IReadOnlyList<string> Write(Recording recording, Stream output)
    {
        var streams = Streams(recording);
        var origin = Origin(streams);
        EdfGrid[] grids = [.. streams.Select((stream, index) => EdfGrid.For(stream, index + 1, origin))];
        var plan = EdfRecordPlan.For(grids, [.. streams.Select(stream => stream.Info.Channels.Count)]);
        var hasMissing = new bool[streams.Count];
        EdfScale[][] scales =
        [
            .. streams.Select((stream, index) => EdfStreamEncoder.Scales(stream, out hasMissing[index])),
        ];
        var signals = Signals(streams, grids, plan, scales);

        var spanned = plan.RecordCount(grids);
        var records = OccupiedRecords(grids, plan);
        var isDiscontinuous =
            (spanned - records.Count) * (32.0 + (2.0 * signals.Sum(signal => (long)signal.SamplesPerRecord)))
            > MostFillBytes;
        records = isDiscontinuous ? records : [.. Enumerable.Range(0, (int)spanned).Select(record => (long)record)];

        var started =
            recording.StartedUtc is { Year: > 1900 and < 2200 } known
            && known.AddSeconds(origin) is { Year: >= 1985 and <= 2084 } start
                ? start
                : (DateTime?)null;
        var fills = grids
            .SelectMany(
                (grid, index) =>
                    grid.Fills(spanned * plan.Samples[index])
                        .Select(fill => new Marker(
                            fill.Start * (double)plan.Seconds / plan.Samples[index],
                            (fill.End - fill.Start) * (double)plan.Seconds / plan.Samples[index],
                            grid.Note.FillLabel
                        ))
            )
            .ToList();
        var annotations = new EdfAnnotationEncoder(
            [
                .. fills,
                .. recording.Markers.Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds - origin }),
            ],
            (decimal)((started?.Ticks ?? 0) % TimeSpan.TicksPerSecond) / TimeSpan.TicksPerSecond,
            records.Count,
            spanned * plan.Seconds
        );

        var annotationSignal = new EdfSignal(
            0,
            "EDF Annotations",
            "",
            "",
            annotations.SamplesPerRecord,
            0,
            new EdfScale(-1, 1, short.MinValue, short.MaxValue)
        );
        output.Write(
            EdfHeaderEncoder.Encode(
                recording.SubjectCode,
                started,
                isDiscontinuous,
                records.Count,
                plan,
                [.. signals, annotationSignal]
            )
        );
        var encoders = streams
            .Select((stream, index) => new EdfStreamEncoder(stream, grids[index], plan.Samples[index], scales[index]))
            .ToList();
        try
        {
            foreach (var record in records)
            {
                encoders.ForEach(encoder => output.Write(encoder.Encode(record)));
                output.Write(annotations.Encode(record * plan.Seconds));
            }
        }
        finally
        {
            encoders.ForEach(encoder => encoder.Dispose());
        }

        return
        [
            .. streams.SelectMany(
                (stream, index) => EdfLosses.OfStream(stream.Info, grids[index], scales[index], hasMissing[index])
            ),
            .. EdfLosses.OfTiming(spanned * (double)plan.Seconds * plan.RateError, fills, isDiscontinuous),
            .. EdfLosses.OfDescription(recording, [.. streams.SelectMany(stream => stream.Info.Channels)], signals),
        ];
    }

    /// <summary>When the recording's file would start, on the recording's clock.</summary>
    public static double StartSeconds(Recording recording) => Origin(Streams(recording));

    private static List<RecordedStream> Streams(Recording recording)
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
        if (
            !streams.All(stream => stream.Info.RateHz is > 1e-6 and < 1e7)
            || !times.All(seconds => Math.Abs(seconds) < 4e8)
        )
        {
            throw new InputException("It has a rate or a time beyond what EDF can hold. Choose another format.");
        }

        return streams;
    }

    /// <summary>The file starts on the main stream's grid, early enough that every stream's first sample has a slot.</summary>
    private static double Origin(List<RecordedStream> streams)
    {
        var first = streams[0].TimesSeconds[0];
        var rateHz = streams[0].Info.RateHz;
        var lead = streams.Max(stream => first - stream.TimesSeconds[0] - (0.499 / stream.Info.RateHz));
        return first - (Math.Ceiling(Math.Max(0, lead) * rateHz) / rateHz);
    }

    private static List<EdfSignal> Signals(
        List<RecordedStream> streams,
        EdfGrid[] grids,
        EdfRecordPlan plan,
        EdfScale[][] scales
    )
    {
        var labels = EdfHeaderEncoder.Labels(streams.SelectMany(stream => stream.Info.Channels));
        return
        [
            .. streams
                .SelectMany(
                    (stream, index) =>
                        stream.Info.Channels.Select(
                            (channel, column) => (channel.Unit, Stream: index, Scale: scales[index][column])
                        )
                )
                .Select(
                    (found, index) =>
                        new EdfSignal(
                            index + 1,
                            labels[index],
                            grids[found.Stream].Note.ToString(),
                            EdfHeaderEncoder.Unit(found.Unit),
                            plan.Samples[found.Stream],
                            0,
                            found.Scale
                        )
                ),
        ];
    }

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
