namespace NirsLab.Formats.Xdf;

/// <summary>Reads the XDF files of LabRecorder and similar programs. The samples of signals stay on disk.</summary>
internal static class XdfReader
{
    private const int MaxNoticesInRefusal = 3;
    private const int NanosecondDigits = 9;

    // A measured rate that differs from the declared one by more than this share is reported.
    private const double ReportedRateShare = 0.01;

    // The declared rate is kept if it misplaces no sample by this much.
    private const double MaxMisplacementSeconds = 1e-4;

    public static Recording Read(XdfBytes fileBytes, ReadOptions options)
    {
        var notices = new List<string>();
        using var file = fileBytes.OpenSeekable();
        var scanner = new XdfScanner(file, notices);
        scanner.Scan();

        var parts = new List<Part>();
        var markers = new List<Marker>();
        foreach (var stream in scanner.Streams)
        {
            if (stream.Stamps.Count == 0 || stream.ChannelCount == 0)
            {
                notices.Add($"The stream \"{stream.Name}\" has no samples, and was skipped.");
            }
            else if (stream.IsMarkers)
            {
                var times = XdfClock.Times(stream, notices);
                var events = times.Zip(stream.Labels, (time, label) => new Marker(time, 0, label));
                markers.AddRange(events.Where(marker => marker.Label.Length > 0));
            }
            else
            {
                parts.AddRange(Parts(stream, options, notices));
            }
        }

        parts = [.. parts.OrderBy(part => ScaledChannel.Rank(part.Info.Kind)).ThenBy(part => part.Info.Kind)];
        if (parts.Count == 0)
        {
            var causes = string.Concat(notices.Distinct().Take(MaxNoticesInRefusal).Select(notice => notice + " "));
            throw new InputException($"It holds no signal, at most markers. {causes}Record or copy it again.");
        }

        var originSeconds = parts[0].Times[0];
        var names = UniqueNames.Of(parts.Select(part => part.Info.Name));
        double FromOrigin(double seconds) => Math.Round(seconds - originSeconds, NanosecondDigits);

        var streams = new List<RecordedStream>();
        foreach (var (part, name) in parts.Zip(names))
        {
            var times = Array.ConvertAll(part.Times, FromOrigin);
            var stream = part.Stream;
            var columns = part.Columns;
            IEnumerable<SampleBlock> Blocks() =>
                ColumnPicker.Blocks(stream.Rows(fileBytes), stream.ChannelCount, columns, times);
            streams.Add(new RecordedStream(part.Info with { Name = name }, times, Blocks));
        }

        var montage = MontageOf(parts, notices);
        var shifted = markers.Select(marker => marker with { OnsetSeconds = FromOrigin(marker.OnsetSeconds) });
        return new Recording(streams, montage, [.. shifted.OrderBy(marker => marker.OnsetSeconds)])
        {
            Notices = [.. notices.Distinct()],
            StartedUtc = scanner.StartedUtc,
        };
    }

    /// <summary>
    /// Splits a stream by kind of channel. Aurora's stream, for example, holds intensity, hemoglobin and a frame
    /// counter.
    /// </summary>
    private static List<Part> Parts(XdfStream stream, ReadOptions options, List<string> notices)
    {
        var times = XdfClock.Times(stream, notices);
        XdfJitter.Remove(times, stream.Name, notices);
        var rateHz = RateHz(stream, times, notices);
        if (rateHz == 0)
        {
            notices.Add($"The stream \"{stream.Name}\" has no rate, and its time stamps give none, so it was skipped.");
            return [];
        }

        var (channels, montage) = XdfChannels.Of(stream, options, notices);
        var kinds = channels.Index().GroupBy(channel => channel.Item.Kind).OrderBy(group => group.Key).ToList();
        var parts = new List<Part>();
        foreach (var group in kinds)
        {
            var name = parts.Count == 0 ? stream.Name : $"{stream.Name} {group.Key}";
            var kindChannels = ScaledChannel.WithUniqueLabels(group.Select(channel => channel.Item));
            var info = new StreamInfo(name, group.Key, rateHz, kindChannels);
            var columns = group.Select(channel => new ScaledColumn(channel.Index, channel.Item.Factor)).ToArray();
            parts.Add(new Part(stream, info, columns, times, montage));
        }

        return parts;
    }

    private static double RateHz(XdfStream stream, double[] times, List<string> notices)
    {
        var nominalHz = stream.NominalRateHz;
        var measuredHz = times[^1] <= times[0] ? 0 : SampleTimes.RateHz(times);
        if (!XdfStream.IsUsableRate(measuredHz))
        {
            return nominalHz;
        }

        if (Math.Abs(measuredHz - nominalHz) > measuredHz * ReportedRateShare)
        {
            notices.Add(
                $"The stream \"{stream.Name}\" declares {nominalHz:0.###} Hz, "
                    + $"but its time stamps give {measuredHz:0.###} Hz, which was used."
            );
        }

        var misplacementSeconds = Math.Abs((measuredHz / nominalHz) - 1) * (times[^1] - times[0]);
        return misplacementSeconds < MaxMisplacementSeconds ? nominalHz : measuredHz;
    }

    private static Montage MontageOf(List<Part> parts, List<string> notices)
    {
        var optical = parts.Where(part => part.Info.IsOptical).DistinctBy(part => part.Stream).ToList();
        if (optical.Count > 1)
        {
            notices.Add(
                "There are several fNIRS streams. "
                    + $"The positions are those of \"{optical[0].Stream.Name}\", and may not fit the others."
            );
        }

        var electrodes = parts
            .DistinctBy(part => part.Stream)
            .SelectMany(part => part.Montage.Electrodes)
            .DistinctBy(electrode => electrode.Label);
        return (optical.FirstOrDefault()?.Montage ?? Montage.Empty) with { Electrodes = [.. electrodes] };
    }

    /// <summary>A part is the channels of one kind within one of the file's streams.</summary>
    private sealed record Part(
        XdfStream Stream,
        StreamInfo Info,
        ScaledColumn[] Columns,
        double[] Times,
        Montage Montage
    );
}
