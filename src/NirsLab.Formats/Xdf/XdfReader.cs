namespace NirsLab.Formats.Xdf;

/// <summary>Reads what LabRecorder and its kin write. The samples of signals stay on disk.</summary>
internal static class XdfReader
{
    public static Recording Read(XdfSource source, ReadOptions options)
    {
        var notices = new List<string>();
        using var file = source.OpenSeekable();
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
                markers.AddRange(
                    XdfClock
                        .Times(stream, notices)
                        .Zip(stream.Labels, (time, label) => new Marker(time, 0, label))
                        .Where(marker => marker.Label.Length > 0)
                );
            }
            else
            {
                parts.AddRange(Parts(stream, options, notices));
            }
        }

        parts = [.. parts.OrderBy(part => ScaledChannel.Rank(part.Info.Kind)).ThenBy(part => part.Info.Kind)];
        if (parts.Count == 0)
        {
            throw new InputException(
                $"It holds no signal, at most markers. {string.Concat(notices.Distinct().Take(3).Select(notice => notice + " "))}Record or copy it again."
            );
        }

        var origin = parts[0].Times[0];
        var names = UniqueNames.Of(parts.Select(part => part.Info.Name));
        var streams = parts.Select(
            (part, index) =>
            {
                var times = Array.ConvertAll(part.Times, time => Math.Round(time - origin, 9));
                var stream = part.Stream;
                var columns = part.Columns;
                return new RecordedStream(part.Info with { Name = names[index] }, times, () =>
                    ColumnPicker.Blocks(stream.Rows(source), stream.ChannelCount, columns, times)
                );
            }
        );
        var montage = MontageOf(parts, notices);
        return new Recording(
            [.. streams],
            montage,
            [
                .. markers
                    .Select(marker => marker with { OnsetSeconds = Math.Round(marker.OnsetSeconds - origin, 9) })
                    .OrderBy(marker => marker.OnsetSeconds),
            ]
        )
        {
            Notices = [.. notices.Distinct()],
            StartedUtc = scanner.StartedUtc,
        };
    }

    /// <summary>One stream of the file may hold several kinds, as Aurora's holds intensity, hemoglobin and a frame counter.</summary>
    private static IEnumerable<Part> Parts(XdfStream stream, ReadOptions options, List<string> notices)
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
        return kinds.Select(
            (group, index) =>
                new Part(
                    stream,
                    new StreamInfo(
                        index == 0 ? stream.Name : $"{stream.Name} {group.Key}",
                        group.Key,
                        rateHz,
                        ScaledChannel.Unique([.. group.Select(channel => channel.Item)])
                    ),
                    [.. group.Select(channel => (channel.Index, channel.Item.Factor))],
                    times,
                    montage
                )
        );
    }

    private static double RateHz(XdfStream stream, double[] times, List<string> notices)
    {
        var nominal = stream.NominalRateHz;
        if (times[^1] <= times[0] || SampleTimes.RateHz(times) is not (> 1e-9 and < 1e9 and var measured))
        {
            return nominal;
        }

        if (Math.Abs(measured - nominal) > measured * 0.01)
        {
            notices.Add(
                $"The stream \"{stream.Name}\" declares {nominal:0.###} Hz, but its time stamps give {measured:0.###} Hz, which was used."
            );
        }

        // The declared rate stands if it would misplace no sample by a tenth of a millisecond.
        return Math.Abs((measured / nominal) - 1) * (times[^1] - times[0]) < 1e-4 ? nominal : measured;
    }

    private static Montage MontageOf(List<Part> parts, List<string> notices)
    {
        var optical = parts.Where(part => part.Info.IsOptical).DistinctBy(part => part.Stream).ToList();
        if (optical.Count > 1)
        {
            notices.Add(
                $"There are several fNIRS streams. The positions are those of \"{optical[0].Stream.Name}\", and may not fit the others."
            );
        }

        var electrodes = parts
            .DistinctBy(part => part.Stream)
            .SelectMany(part => part.Montage.Electrodes)
            .DistinctBy(electrode => electrode.Label);
        return (optical.FirstOrDefault()?.Montage ?? Montage.Empty) with { Electrodes = [.. electrodes] };
    }

    private sealed record Part(
        XdfStream Stream,
        StreamInfo Info,
        (int Index, double Factor)[] Columns,
        double[] Times,
        Montage Montage
    );
}
