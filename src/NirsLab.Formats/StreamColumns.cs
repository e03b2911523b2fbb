namespace NirsLab.Formats;

/// <summary>Puts streams side by side.</summary>
internal static class StreamColumns
{
    /// <summary>Returns one stream with the channels of several that have the same sample times.</summary>
    public static RecordedStream Combine(IReadOnlyList<RecordedStream> parts)
    {
        Channel[] channels = [.. parts.SelectMany(part => part.Info.Channels)];
        var times = parts[0].Samples.TimesSeconds;
        var values = new double[SampleFile.ValueCount(times.Length, channels.Length)];
        var position = 0;
        for (var sample = 0; sample < times.Length; sample++)
        {
            foreach (var part in parts)
            {
                part.Samples.Row(sample).CopyTo(values.AsSpan(position));
                position += part.Samples.ChannelCount;
            }
        }

        var info = parts[0].Info with { Channels = channels };
        return new RecordedStream(info, new SampleBlock(times, values, channels.Length));
    }
}
