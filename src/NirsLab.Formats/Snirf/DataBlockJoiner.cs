namespace NirsLab.Formats.Snirf;

/// <summary>Rejoins a stream that its writer split into blocks, by channel or by time.</summary>
internal static class DataBlockJoiner
{
    // Blocks continue each other only if their rates differ by at most this share.
    private const double RateTolerance = 0.01;

    /// <summary>Returns the streams that the blocks form, each with a name of its own.</summary>
    /// <param name="writtenNames">
    /// The streams' names if we wrote the file, in which case each block is a stream.
    /// </param>
    public static IReadOnlyList<RecordedStream> Join(
        IReadOnlyList<RecordedStream> blocks,
        string[]? writtenNames,
        List<string> notices
    )
    {
        List<RecordedStream> streams;
        if (writtenNames?.Length == blocks.Count)
        {
            streams = [.. blocks.Zip(writtenNames, Renamed)];
        }
        else
        {
            var widened = JoinAll(blocks, SideBySide);
            streams = JoinAll(widened, EndToEnd);
        }

        if (streams.Count < blocks.Count)
        {
            notices.Add("Data blocks that share their times, or that continue each other, were joined.");
        }

        if (streams.Count > 1)
        {
            notices.Add(
                $"The file holds {streams.Count} optical streams. "
                    + $"The first, \"{streams[0].Info.Name}\", is the main one."
            );
        }

        var names = UniqueNames.Of(streams.Select(stream => stream.Info.Name));
        return [.. streams.Zip(names, Renamed)];
    }

    private static RecordedStream Renamed(RecordedStream stream, string name) =>
        stream with
        {
            Info = stream.Info with { Name = name },
        };

    /// <summary>Joins each block to the first earlier stream that it fits, or else starts a new stream.</summary>
    private static List<RecordedStream> JoinAll(
        IReadOnlyList<RecordedStream> blocks,
        Func<RecordedStream, RecordedStream, RecordedStream?> join
    )
    {
        var streams = new List<RecordedStream>();
        bool TryJoin(RecordedStream block)
        {
            for (var index = 0; index < streams.Count; index++)
            {
                if (streams[index].Info.Kind == block.Info.Kind && join(streams[index], block) is { } joined)
                {
                    streams[index] = joined;
                    return true;
                }
            }

            return false;
        }

        foreach (var block in blocks)
        {
            if (!TryJoin(block))
            {
                streams.Add(block);
            }
        }

        return streams;
    }

    private static RecordedStream? SideBySide(RecordedStream left, RecordedStream right)
    {
        var sharesTimes = left.TimesSeconds.SequenceEqual(right.TimesSeconds);
        var sharesChannels = right.Info.Channels.Any(channel => left.Info.IndexOf(channel.Key) >= 0);
        return sharesTimes && !sharesChannels ? StreamColumns.Combine([left, right]) : null;
    }

    private static RecordedStream? EndToEnd(RecordedStream earlier, RecordedStream later)
    {
        var hasSameChannels = earlier.Info.Channels.SequenceEqual(later.Info.Channels);
        var rateDifference = Math.Abs((later.Info.RateHz / earlier.Info.RateHz) - 1);
        if (!hasSameChannels || later.TimesSeconds[0] <= earlier.TimesSeconds[^1] || rateDifference > RateTolerance)
        {
            return null;
        }

        var samples = SampleBlock.Concat([earlier.Samples, later.Samples], earlier.Samples.ChannelCount);
        return new RecordedStream(earlier.Info with { RateHz = SampleTimes.RateHz(samples.TimesSeconds) }, samples);
    }
}
