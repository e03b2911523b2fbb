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
}
