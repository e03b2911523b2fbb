using NirsLab.Analysis.Detectors;
using NirsLab.Protocols.Design;
using NirsLab.Signal;

namespace NirsLab.Storage.Sessions;

/// <summary>Everything that is frozen when a session starts.</summary>
public sealed record SessionHeader(
    DateTime StartedUtc,
    string SoftwareVersion,
    IReadOnlyList<StreamInfo> Streams,
    Montage Montage
)
{
    /// <summary>
    /// Whether an imported file did not say when it was recorded. The start is then the time of its import.
    /// </summary>
    public bool IsStartUnknown { get; init; }

    public IReadOnlyList<string> Devices { get; init; } = [];

    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>
    /// How many session seconds pass in a real one. It is above 1 only for simulated and replayed devices.
    /// </summary>
    public double Speed { get; init; } = 1;

    public int Seed { get; init; }

    /// <summary>The subject's number in the counterbalancing.</summary>
    public int Participant { get; init; } = 1;

    public Protocol? Protocol { get; init; }

    /// <summary>The pipeline that ran live on the optical stream.</summary>
    public Pipeline? Pipeline { get; init; }

    public Pipeline? EegPipeline { get; init; }

    /// <summary>The name and version of the saved pipeline that ran live, or null for the default.</summary>
    public string? PipelineName { get; init; }

    /// <summary>The age that the stages were given.</summary>
    public double? AgeYears { get; init; }

    public SlopeDetector? Detector { get; init; }

    public DecoderSetup? Decoder { get; init; }

    public FeedbackSetup? Feedback { get; init; }

    /// <summary>Returns whether the session was processed as it was recorded, which an import was not.</summary>
    public bool RanLive() => Pipeline is not null || EegPipeline is not null;
}
