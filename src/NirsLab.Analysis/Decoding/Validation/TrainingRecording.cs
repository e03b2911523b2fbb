using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding.Validation;

/// <param name="Name">For messages.</param>
/// <param name="Group">Recordings of one group are held out together.</param>
internal sealed record TrainingRecording(string Name, string Group, Recording Recording)
{
    /// <summary>Those of its live session; null to judge its quality now, by the same rule.</summary>
    public IReadOnlyList<MaskChange>? Masks { get; init; }

    public double? AgeYears { get; init; }

    public IReadOnlyList<StreamInfo> Streams => [.. Recording.Streams.Select(stream => stream.Info)];
}
