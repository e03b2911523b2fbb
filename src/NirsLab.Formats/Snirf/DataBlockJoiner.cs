namespace NirsLab.Formats.Snirf;

/// <summary>Rejoins a stream that its writer split into blocks, by channel or by time.</summary>
internal static class DataBlockJoiner
{
    /// <param name="writtenNames">Given if we wrote the blocks, each from a stream of its own.</param>
    public static IReadOnlyList<RecordedStream> Join(
        IReadOnlyList<RecordedStream> blocks,
        string[]? writtenNames,
        List<string> notices
    )
    {
        var streams =
            writtenNames?.Length == blocks.Count
                ? [.. blocks.Zip(writtenNames, (block, name) => block with { Info = block.Info with { Name = name } })]
                : JoinAll(JoinAll(blocks, SideBySide), EndToEnd);
        if (streams.Count < blocks.Count)
        {
            notices.Add("Data blocks that share their times, or that continue each other, were joined.");
        }

        if (streams.Count > 1)
        {
            notices.Add(
                $"The file holds {streams.Count} optical streams. The first, \"{streams[0].Info.Name}\", is the main one."
            );
        }

        var names = UniqueNames.Of(streams.Select(stream => stream.Info.Name));
        return [.. streams.Zip(names, (stream, name) => stream with { Info = stream.Info with { Name = name } })];
    }

    private static List<RecordedStream> JoinAll(
        IReadOnlyList<RecordedStream> blocks,
        Func<RecordedStream, RecordedStream, RecordedStream?> join
    )
    {
        var streams = new List<RecordedStream>();
        foreach (var block in blocks)
        {
            var (index, joined) = streams
                .Select(stream => stream.Info.Kind == block.Info.Kind ? join(stream, block) : null)
                .Index()
                .FirstOrDefault(attempt => attempt.Item is not null);
            if (joined is null)
            {
                streams.Add(block);
            }
            else
            {
                streams[index] = joined;
            }
        }

        return streams;
    }

    private static RecordedStream? SideBySide(RecordedStream left, RecordedStream right) =>
        left.TimesSeconds.SequenceEqual(right.TimesSeconds)
        && right.Info.Channels.All(channel => left.Info.IndexOf(channel.Key) < 0)
            ? StreamColumns.Combine([left, right])
            : null;

    private static RecordedStream? EndToEnd(RecordedStream earlier, RecordedStream later)
    {
        if (
            !earlier.Info.Channels.SequenceEqual(later.Info.Channels)
            || later.TimesSeconds[0] <= earlier.TimesSeconds[^1]
            || Math.Abs((later.Info.RateHz / earlier.Info.RateHz) - 1) > 0.01
        )
        {
            return null;
        }

        var samples = SampleBlock.Concat([earlier.Samples, later.Samples], earlier.Samples.ChannelCount);
        return new RecordedStream(earlier.Info with { RateHz = SampleTimes.RateHz(samples.TimesSeconds) }, samples);
    }
}
