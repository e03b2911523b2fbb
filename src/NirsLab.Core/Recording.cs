namespace NirsLab.Core;

/// <summary>A whole recording. Times are seconds from the main stream's first sample; markers are in order of onset.</summary>
public sealed record Recording(IReadOnlyList<RecordedStream> Streams, Montage Montage, IReadOnlyList<Marker> Markers)
{
    /// <summary>What was odd about the source, and what was assumed.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    public DateTime? StartedUtc { get; init; }

    /// <summary>The study's pseudonym, for export. Readers leave it empty, since a file's header may hold a name.</summary>
    public string? SubjectCode { get; init; }

    /// <summary>The optical stream if there is one, else the first.</summary>
    public RecordedStream Main => Streams.FirstOrDefault(stream => stream.Info.IsOptical) ?? Streams[0];

    /// <summary>Whether concentrations cannot be computed until the user gives a distance.</summary>
    public bool LacksDistances =>
        Streams
            .Where(stream => stream.Info.Kind != StreamKind.Hemoglobin)
            .SelectMany(stream => stream.Info.Pairs())
            .Any(pair => Montage.DistanceMm(pair) is null);

    /// <summary>With second 0 at the main stream's first sample. An instrument's comes a little before or after the session's own.</summary>
    internal Recording FromFirstSample()
    {
        var first = Main.TimesSeconds[0];
        double[] Moved(double[] times) => Array.ConvertAll(times, seconds => seconds - first);
        return first == 0
            ? this
            : this with
            {
                Streams =
                [
                    .. Streams.Select(stream => new RecordedStream(stream.Info, Moved(stream.TimesSeconds), () =>
                        stream
                            .Blocks()
                            .Select(block => new SampleBlock(
                                Moved(block.TimesSeconds),
                                block.Values,
                                block.ChannelCount
                            ))
                    )),
                ],
                Markers = [.. Markers.Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds - first })],
                StartedUtc = StartedUtc?.AddSeconds(first),
            };
    }

    /// <summary>Gives pairs that have no positions the distance that the user knows, if any.</summary>
    internal Recording AssumingDistance(double? distanceMm)
    {
        if (distanceMm is not (null or (>= 1 and <= 100)))
        {
            throw new InputException(
                $"A source-detector distance of {distanceMm} mm cannot be used. Give 1 to 100 mm."
            );
        }

        return
            distanceMm is not null && (this with { Montage = Montage with { AssumedDistanceMm = null } }).LacksDistances
            ? this with
            {
                Montage = Montage with { AssumedDistanceMm = distanceMm },
                Notices =
                [
                    .. Notices,
                    $"Pairs without positions are taken to be {distanceMm:0.##} mm apart, as the user said.",
                ],
            }
            : this;
    }
}
