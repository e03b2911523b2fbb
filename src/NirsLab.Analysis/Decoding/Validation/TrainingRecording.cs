using NirsLab.Signal.Quality;

namespace NirsLab.Analysis.Decoding.Validation;

/// <summary>A recording that a decoder learns from.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Group">Recordings of one group are held out together.</param>
public sealed record TrainingRecording(string Name, string Group, Recording Recording)
{
    /// <summary>The masks of its live session, or null to judge its quality now by the same rule.</summary>
    public IReadOnlyList<MaskChange>? Masks { get; init; }

    public double? AgeYears { get; init; }

    public IReadOnlyList<StreamInfo> Streams => [.. Recording.Streams.Select(stream => stream.Info)];
}
