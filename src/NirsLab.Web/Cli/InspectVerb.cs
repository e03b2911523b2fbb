using System.CommandLine;

namespace NirsLab.Web.Cli;

internal static class InspectVerb
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A recording: a file, a vendor's folder or a zip archive.",
        };
        var json = SharedOptions.Json();
        var command = new Command("inspect", "Describe a recording file.") { file, json };
        var reading = new ReadingOptions(command);
        command.SetAction(parsed =>
        {
            var recording = reading.Read(parsed, parsed.GetRequiredValue(file));
            var streams = recording.Streams.Select(stream => Describe(stream, recording.Montage)).ToList();
            terminal.Notices(recording.Notices);
            if (parsed.GetValue(json))
            {
                var markers = recording.Markers.Select(marker => new
                {
                    Onset = marker.OnsetSeconds,
                    Duration = marker.DurationSeconds,
                    marker.Label,
                });
                terminal.Json(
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
                Print(streams, recording.Markers, terminal);
            }
        });
        return command;
    }

    private static StreamRow Describe(RecordedStream stream, Montage montage) =>
        new(
            stream.Info.Name,
            stream.Info.Kind,
            stream.Info.RateHz,
            stream.TimesSeconds.Length,
            [
                .. stream.Info.Channels.Zip(Means(stream), (channel, mean) =>
                    new ChannelRow(
                        channel.Name,
                        channel.Unit,
                        double.IsFinite(mean) ? mean : null,
                        channel.Key is OpticalKey optical ? montage.DistanceMm(optical.Pair) : null
                    )
                ),
            ]
        );

    private static IEnumerable<double> Means(RecordedStream stream)
    {
        var sums = new double[stream.Info.Channels.Count];
        var counts = new long[stream.Info.Channels.Count];
        foreach (var block in stream.Blocks())
        {
            for (var index = 0; index < block.Values.Length; index++)
            {
                if (double.IsFinite(block.Values[index]))
                {
                    sums[index % sums.Length] += block.Values[index];
                    counts[index % sums.Length]++;
                }
            }
        }

        return sums.Zip(counts, (sum, count) => sum / count);
    }

    private static void Print(List<StreamRow> streams, IReadOnlyList<Marker> markers, Terminal terminal)
    {
        foreach (var stream in streams)
        {
            terminal.Line(
                $"{stream.Kind}: {stream.Channels.Count} channels, {stream.Samples} samples at {stream.RateHz:0.####} Hz"
            );
            terminal.Table(
                ["CHANNEL", "UNIT", "MEAN", "DISTANCE (mm)"],
                stream.Channels.Select(channel =>
                    new[] { channel.Name, channel.Unit, $"{channel.Mean:G6}", $"{channel.DistanceMm:0.0}" }
                )
            );
            terminal.Line();
        }

        terminal.Line($"Markers: {markers.Count}");
        if (markers.Count > 0)
        {
            terminal.Table(
                ["ONSET (s)", "DURATION (s)", "LABEL"],
                markers.Select(marker =>
                    new[] { $"{marker.OnsetSeconds:0.000}", $"{marker.DurationSeconds:0.000}", marker.Label }
                )
            );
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
