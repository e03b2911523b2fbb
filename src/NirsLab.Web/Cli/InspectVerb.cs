using System.CommandLine;

namespace NirsLab.Web.Cli;

/// <summary>Describes the streams, channels and markers of a recording.</summary>
internal sealed class InspectVerb : Verb
{
    private readonly Argument<string> _file;
    private readonly Option<bool> _json;
    private readonly ReadingOptions _reading;

    public InspectVerb(Terminal terminal)
        : base("inspect", "Describe a recording file.", terminal)
    {
        _file = AddArgument<string>("FILE", "A recording: a file, a vendor's folder or a zip archive.");
        _json = AddJsonOption();
        _reading = new ReadingOptions(Command);
    }

    protected override Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var recording = _reading.Read(parsed, parsed.GetRequiredValue(_file));
        var streams = recording.Streams.Select(stream => Describe(stream, recording.Montage)).ToList();
        Terminal.Notices(recording.Notices);
        if (parsed.GetValue(_json))
        {
            var markers = recording.Markers.Select(marker => new
            {
                Onset = marker.OnsetSeconds,
                Duration = marker.DurationSeconds,
                marker.Label,
            });
            Terminal.Json(
                new
                {
                    streams,
                    markers,
                    recording.Notices,
                }
            );
        }
        else
        {
            PrintStreams(streams);
            PrintMarkers(recording.Markers);
        }

        return Task.CompletedTask;
    }

    private static StreamRow Describe(RecordedStream stream, Montage montage)
    {
        var info = stream.Info;
        var channels = info.Channels.Zip(FiniteMeans(stream), (channel, mean) => Describe(channel, mean, montage));
        return new StreamRow(info.Name, info.Kind, info.RateHz, stream.TimesSeconds.Length, [.. channels]);
    }

    private static ChannelRow Describe(Channel channel, double mean, Montage montage)
    {
        var distanceMm = channel.Key is OpticalKey optical ? montage.DistanceMm(optical.Pair) : null;
        return new ChannelRow(channel.Name, channel.Unit, double.IsFinite(mean) ? mean : null, distanceMm);
    }

    // The stream is read block by block, since it may not fit in memory.
    private static IEnumerable<double> FiniteMeans(RecordedStream stream)
    {
        var channelCount = stream.Info.Channels.Count;
        var sums = new double[channelCount];
        var counts = new long[channelCount];
        foreach (var block in stream.Blocks())
        {
            for (var index = 0; index < block.Values.Length; index++)
            {
                if (double.IsFinite(block.Values[index]))
                {
                    var channel = index % channelCount;
                    sums[channel] += block.Values[index];
                    counts[channel]++;
                }
            }
        }

        return sums.Zip(counts, (sum, count) => sum / count);
    }

    private void PrintStreams(List<StreamRow> streams)
    {
        foreach (var stream in streams)
        {
            Terminal.Line(
                $"{stream.Kind}: {stream.Channels.Count} channels, {stream.Samples} samples at "
                    + $"{stream.RateHz:0.####} Hz"
            );
            var rows = stream.Channels.Select(channel =>
                new[] { channel.Name, channel.Unit, $"{channel.Mean:G6}", $"{channel.DistanceMm:0.0}" }
            );
            Terminal.Table(["CHANNEL", "UNIT", "MEAN", "DISTANCE (mm)"], rows);
            Terminal.Line();
        }
    }

    private void PrintMarkers(IReadOnlyList<Marker> markers)
    {
        Terminal.Line($"Markers: {markers.Count}");
        if (markers.Count > 0)
        {
            var rows = markers.Select(marker =>
                new[] { $"{marker.OnsetSeconds:0.000}", $"{marker.DurationSeconds:0.000}", marker.Label }
            );
            Terminal.Table(["ONSET (s)", "DURATION (s)", "LABEL"], rows);
        }
    }

    private sealed record StreamRow(
        string Name,
        StreamKind Kind,
        double RateHz,
        int Samples,
        IReadOnlyList<ChannelRow> Channels
    );

    private sealed record ChannelRow(string Name, string Unit, double? Mean, double? DistanceMm);
}
