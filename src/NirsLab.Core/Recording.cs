using System.Diagnostics.CodeAnalysis;

namespace NirsLab.Core;

/// <summary>
/// Holds a whole recording. Times are seconds from the main stream's first sample, and markers are in order of onset.
/// </summary>
public sealed record Recording(IReadOnlyList<RecordedStream> Streams, Montage Montage, IReadOnlyList<Marker> Markers)
{
    /// <summary>These say what was odd about the file or device, and what was assumed.</summary>
    public IReadOnlyList<string> Notices { get; init; } = [];

    public DateTime? StartedUtc { get; init; }

    /// <summary>
    /// This is the study's pseudonym, for export. Readers leave it empty, since a file's header may hold a name.
    /// </summary>
    public string? SubjectCode { get; init; }

    /// <summary>This says, for export, what signal the session lacks. It is null if it lacks none.</summary>
    [Experimental(Unpromised.Member)]
    public string? MissingSignal { get; init; }

    /// <summary>The main stream is the optical one if there is one, and otherwise the first.</summary>
    public RecordedStream Main => Streams.FirstOrDefault(stream => stream.Info.IsOptical) ?? Streams[0];

    /// <summary>This is true if concentrations cannot be computed until the user gives a distance.</summary>
    public bool LacksDistances =>
        Streams
            .Where(stream => stream.Info.Kind != StreamKind.Hemoglobin)
            .SelectMany(stream => stream.Info.Pairs())
            .Any(pair => Montage.DistanceMm(pair) is null);

    /// <summary>
    /// Returns the recording with second 0 at the main stream's first sample. An instrument's first sample comes a
    /// little before or after the session's own second 0.
    /// </summary>
    [Experimental(Unpromised.Member)]
    public Recording FromFirstSample()
    {
        var first = Main.TimesSeconds[0];
        if (first == 0)
        {
            return this;
        }

        double[] ShiftTimes(double[] times) => Array.ConvertAll(times, seconds => seconds - first);
        SampleBlock ShiftBlock(SampleBlock block) =>
            new(ShiftTimes(block.TimesSeconds), block.Values, block.ChannelCount);
        RecordedStream ShiftStream(RecordedStream stream) =>
            new(stream.Info, ShiftTimes(stream.TimesSeconds), () => stream.Blocks().Select(ShiftBlock));

        return this with
        {
            Streams = [.. Streams.Select(ShiftStream)],
            Markers = [.. Markers.Select(marker => marker with { OnsetSeconds = marker.OnsetSeconds - first })],
            StartedUtc = StartedUtc?.AddSeconds(first),
        };
    }

    /// <summary>Gives pairs that have no positions the distance that the user knows, if any.</summary>
    [Experimental(Unpromised.Member)]
    public Recording AssumingDistance(double? distanceMm)
    {
        if (distanceMm is not (null or (>= 1 and <= 100)))
        {
            throw new InputException(
                $"A source-detector distance of {distanceMm} mm cannot be used. Give 1 to 100 mm."
            );
        }

        var byPositionsOnly = this with { Montage = Montage with { AssumedDistanceMm = null } };
        if (distanceMm is null || !byPositionsOnly.LacksDistances)
        {
            return this;
        }

        var notice = $"Pairs without positions are taken to be {distanceMm:0.##} mm apart, as the user said.";
        return this with { Montage = Montage with { AssumedDistanceMm = distanceMm }, Notices = [.. Notices, notice] };
    }
}
